// The shortcuts of X * B(X), for every node X of a subdivision.
//
// The front of X is its boundary B(X), the vertices outside X with a neighbour in it, followed by
// its separator P(X). The paper's shortcuts join every vertex of X to every portal of B(X). The
// distances from P(X) to the front are enough: each vertex is on the separator of some node, and
// every path from it to an ancestor's portal leaves that node through its boundary.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/src/index/layout.hpp"
#include "stages/lanes/matrix.hpp"
#include "stages/pool.hpp"
#include "stages/scales/ledger.hpp"

namespace keyportal::stages {

/// The nodes whose paths hold B(X) and P(X), from the top down; then `none`.
using Paths = std::array<std::uint32_t, index::max_paths>;

struct Front {
  /// The place of each boundary vertex in the parent's front.
  std::span<std::uint32_t> in_parent;
  /// The node's path, as places in the front, each near the one before: the separator, and also
  /// the boundary where the node adopts it.
  std::span<std::uint32_t> path;
  std::uint32_t size = 0;
  /// A distance that is typical of pairs that this node separates.
  double spread = 0;
  /// Rows of lanes with a column for each vertex of the front. The boundary has rows only where
  /// the node adopts it.
  void* separator_rows = nullptr;
  void* boundary_rows = nullptr;

  [[nodiscard]] std::uint32_t boundary_size() const { return in_parent.size(); }
  [[nodiscard]] std::uint32_t separator_size() const { return size - boundary_size(); }

  template <class Lane>
  [[nodiscard]] Rows<Lane> separator() const {
    return {static_cast<Lane*>(separator_rows), padded(size)};
  }
  /// The distances from a vertex of the path to the whole front.
  template <class Lane>
  [[nodiscard]] const Lane* from(std::uint32_t place) const {
    if (place >= boundary_size()) return separator<Lane>()[place - boundary_size()];
    return static_cast<const Lane*>(boundary_rows) + place * padded(size);
  }
};

struct Fronts {
  Precision precision;
  LengthRange lengths;
  std::vector<Front> of_node;
  /// Empty unless the number of paths is capped.
  std::vector<Paths> paths;
  std::uint64_t components = 0;
  /// No finite distance is longer.
  double diameter_bound = 0;
  std::unique_ptr<Pool> pool;
};

/// Calls `action` with a value of the lane type.
template <class Action>
decltype(auto) with_lane(const Precision& precision, Action&& action) {
  if (precision.doubles) return action(double{});
  return action(float{});
}

}  // namespace keyportal::stages
