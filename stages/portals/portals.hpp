// A portal set (Lemma 3): a net on a node's path.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "stages/shortcuts/front_rows.hpp"

namespace keyportal::stages {

/// Portals, in path order, such that every vertex in `uncovered` is within `radius` of one.
/// `uncovered` is part of the front's path, in its order; the portals take its first items.
template <class Lane>
std::span<std::uint32_t> choose_portals(const FrontRows<Lane>& rows, const Front& front,
                                        std::span<std::uint32_t> uncovered, Lane radius) {
  auto begin = uncovered.begin();
  for (auto end = uncovered.end(); begin != end; ++begin) {
    // The furthest vertex along the path that still covers all before it.
    const auto covers_earlier = [&](auto candidate) {
      const Lane* from = rows.from(front, *candidate);
      return std::all_of(begin, candidate, [&](std::uint32_t v) { return from[v] <= radius; });
    };
    auto portal = begin;
    while (portal + 1 != end && covers_earlier(portal + 1)) ++portal;
    *begin = *portal;
    const Lane* from = rows.from(front, *begin);
    end = std::remove_if(begin + 1, end, [&](std::uint32_t v) { return from[v] <= radius; });
  }
  return {uncovered.begin(), begin};
}

}  // namespace keyportal::stages
