// One end of a query that is no vertex of the labels: a vertex in a twig, or a point on a street.
//
// A path from it leaves through one of a few vertices, its exits, and a path to it enters through
// one. The offset of an exit is the length of that part. So a shortest path that leaves its ends is
// the least of an offset, a distance between exits, and an offset. If no part is too short, and
// each is at most 1 + eps times too long, then so is that least.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/src/index/records/code.hpp"

namespace keyportal::index {

struct End {
  static constexpr std::uint32_t most_exits = 2;

  std::array<std::uint32_t, most_exits> exits{};
  std::array<double, most_exits> offsets{};
  std::uint32_t count = 0;

  /// A vertex is its own exit.
  static End at(std::uint32_t vertex) { return {{vertex, vertex}, {}, 1}; }
};

/// Calls visit(i, j) for the i-th exit of one end and the j-th of the other.
template <class Visit>
void for_exit_pairs(const End& from, const End& to, const Visit& visit) {
  for (std::uint32_t i = 0; i < from.count; ++i) {
    for (std::uint32_t j = 0; j < to.count; ++j) visit(i, j);
  }
}

/// between(i, j) is the distance of two exits. It is asked in the order of for_exit_pairs.
template <class Between>
double least_over_exits(const End& from, const End& to, const Between& between) {
  double least = infinity;
  for_exit_pairs(from, to, [&](std::uint32_t i, std::uint32_t j) {
    least = std::min(least, between(i, j) + (from.offsets[i] + to.offsets[j]));
  });
  return least;
}

}  // namespace keyportal::index
