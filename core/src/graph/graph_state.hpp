// What a Graph handle points to.
#pragma once

#include <keyportal/graph.hpp>
#include <memory>
#include <span>
#include <vector>

#include "core/src/graph/courses.hpp"
#include "core/src/graph/edge_kinds.hpp"
#include "core/src/graph/family.hpp"
#include "core/src/graph/links.hpp"
#include "core/src/graph/turn_rules.hpp"
#include "core/src/parallel/loops.hpp"

namespace keyportal {

/// What a graph has beside its edges, which no new length changes.
struct GraphDetails {
  Courses courses{};
  MarkedEdges marked{};
  /// It was made from a raster of frictions, and so are its changes.
  bool friction = false;
  /// As in GraphParts.
  bool levels = false;
  std::shared_ptr<const TurnRules> turns{};
};

struct Graph::State {
  VertexIds ids{};
  std::span<const Edge> edges{};
  /// Keeps the memory of the edges.
  std::shared_ptr<const void> edge_storage{};
  /// Shared, like the ids, with the graphs that differ from this one in their lengths.
  std::shared_ptr<const Coordinates> coordinates = std::make_shared<Coordinates>();
  GraphReport report{};
  /// Null in an undirected graph.
  std::shared_ptr<const Links> links{};
  Cost cost = Cost::distance;
  std::shared_ptr<const GraphDetails> details = std::make_shared<GraphDetails>();
  std::shared_ptr<Family> family = std::make_shared<Family>();
};

/// Throws InputError unless the edge's length is one that a graph may have.
void check_length(const Edge& edge, const VertexIds& ids);

/// The graph's edge between two vertices, or its arc from u to v. Null where it has none.
const Edge* find_edge(const Graph& graph, std::uint32_t u, std::uint32_t v);

/// The same, at once where it is the one after `before`, which is an edge of the graph or null.
const Edge* find_edge_after(const Edge* before, const Graph& graph, std::uint32_t u,
                            std::uint32_t v);

/// The edge that a change names: as find_edge, but a barrier's node also stands for its copies.
const Edge* find_changed_edge(const Graph& graph, std::uint32_t u, std::uint32_t v);

/// Says that it has none.
std::string missing_edge(const Graph& graph, std::uint32_t u, std::uint32_t v,
                         std::string (*quoted)(std::string_view) = nullptr);

struct GraphAccess {
  static const Links* links(const Graph& graph) { return graph.state_->links.get(); }
  static const GraphDetails& details(const Graph& graph) { return *graph.state_->details; }
  static const Courses& courses(const Graph& graph) { return details(graph).courses; }
  static Family& family(const Graph& graph) { return *graph.state_->family; }
  /// The graph of `edges`, which stand in for those of the parts. Any curves and kinds of the parts
  /// take the place of those in `details`.
  static Graph make(GraphParts parts, Buffer<Edge> edges, Loops& loops, GraphDetails details = {});
  static Graph with_details(const Graph& graph, GraphDetails details);

  /// Where an edge is changed twice, the later change holds. Throws InputError for a bad length,
  /// and for an edge that the graph does not have.
  static Graph with_lengths(const Graph& graph, std::span<const Edge> changes, Loops& loops);
  /// `edges` are the graph's own with other lengths, which are valid, and `storage` keeps them.
  static Graph with_edges(const Graph& graph, std::span<const Edge> edges,
                          std::shared_ptr<const void> storage, std::uint64_t zero_lengths);
};

}  // namespace keyportal
