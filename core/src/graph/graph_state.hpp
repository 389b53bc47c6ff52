// What a Graph handle points to.
#pragma once

#include <keyportal/graph.hpp>
#include <memory>
#include <span>
#include <vector>

namespace keyportal {

struct Graph::State {
  VertexIds ids{};
  std::vector<Edge> edges{};
  /// Shared, like the ids, with the graphs that differ from this one in their lengths.
  std::shared_ptr<const Coordinates> coordinates = std::make_shared<Coordinates>();
  GraphReport report{};
};

/// Throws InputError unless the edge's length is one that a graph may have.
void check_length(const Edge& edge, const VertexIds& ids);

struct GraphAccess {
  /// Where an edge is changed twice, the later change holds. Throws InputError for a bad length,
  /// and for an edge that the graph does not have.
  static Graph with_lengths(const Graph& graph, std::span<const Edge> changes);
};

}  // namespace keyportal
