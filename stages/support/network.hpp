// A graph as the stages walk it: adjacency arrays, with each edge as two arcs.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "core/src/parallel/buffer.hpp"
#include "stages/support/account.hpp"

namespace keyportal::stages {

inline constexpr std::uint32_t none = UINT32_MAX;

/// A position inside the unit cube. It only ever guides a choice.
using Point = std::array<float, 3>;

struct Network {
  Buffer<std::uint32_t> first{0};
  Buffer<std::uint32_t> head;
  /// For each arc; empty in a skeleton.
  Buffer<double> length;
  /// For each arc of a graph's skeleton, which has no lengths, its direction as TwoWayEdges numbers
  /// them. The opposite arc's differs in the lowest bit.
  Buffer<std::uint32_t> edge;
  /// For each arc, whether the embedding sets it aside; empty without an embedding. With one, the
  /// arcs of a vertex are in the order in which they leave it.
  Buffer<std::uint8_t> aside;
  /// For each vertex; empty without coordinates.
  Buffer<Point> points;
  /// For each vertex of a large network, its cell, as in cells.hpp; or empty.
  Buffer<std::uint32_t> cell;

  [[nodiscard]] std::uint32_t size() const { return first.size() - 1; }
  [[nodiscard]] std::uint32_t degree(std::uint32_t v) const { return first[v + 1] - first[v]; }
  [[nodiscard]] std::span<const std::uint32_t> neighbours(std::uint32_t v) const {
    return {head.data() + first[v], degree(v)};
  }
  [[nodiscard]] bool embedded() const { return !aside.empty(); }
  [[nodiscard]] std::uint64_t bytes() const {
    return 4 * (first.size() + head.size() + edge.size() + cell.size()) + 8 * length.size() +
           aside.size() + sizeof(Point) * points.size();
  }

  /// The memory of a network that a build holds for long.
  Charge charge;
};

}  // namespace keyportal::stages
