// The skeleton of a directed graph: one link for each two vertices with an arc between them.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>
#include <limits>
#include <span>

#include "core/src/parallel/buffer.hpp"

namespace keyportal {

struct Links {
  static constexpr std::uint32_t no_arc = UINT32_MAX;

  /// With u < v, sorted. Their lengths mean nothing.
  Buffer<Edge> ends;
  /// For each link, the places of its arc from u to v and of the opposite one, or `no_arc`.
  Buffer<std::uint32_t> arcs;
};

/// Any graph as undirected edges that have a length in each direction. Edge i has the directions
/// 2 i, from its lower end, and 2 i + 1.
class TwoWayEdges {
 public:
  explicit TwoWayEdges(const Graph& graph);

  /// With u < v, sorted.
  [[nodiscard]] std::span<const Edge> ends() const { return ends_; }

  /// Infinity against a one-way street.
  [[nodiscard]] double length(std::size_t direction) const {
    if (arcs_ == nullptr) return stored_[direction / 2].length;
    const std::uint32_t arc = arcs_[direction];
    return arc == Links::no_arc ? std::numeric_limits<double>::infinity() : stored_[arc].length;
  }

 private:
  std::span<const Edge> stored_;
  std::span<const Edge> ends_;
  /// Null in an undirected graph.
  const std::uint32_t* arcs_ = nullptr;
};

}  // namespace keyportal
