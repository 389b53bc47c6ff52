// From a graph with turns, or with metres to keep, to the plain graph that an index is built of.
#pragma once

#include "core/src/layer/metres_code.hpp"
#include "core/src/layer/turn_graph.hpp"

namespace keyportal::layer {

/// A cheap handle.
class Translation {
 public:
  /// Throws UsageError where the graph has no metres to keep.
  Translation(Graph graph, bool keep_metres, Loops& loops);

  /// For a graph that differs only in its lengths.
  [[nodiscard]] Translation of(Graph graph) const;

  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] const TurnGraph& turns() const { return *turns_; }
  [[nodiscard]] const MetresCode& code() const { return code_; }

  /// The turn graph, with packed lengths.
  [[nodiscard]] Graph indexed_graph(Loops& loops) const;
  /// The same without edges.
  [[nodiscard]] GraphParts indexed_vertices() const;
  /// The lengths of that graph which depend on these arcs.
  [[nodiscard]] Buffer<Edge> indexed_changes(std::span<const std::uint32_t> arcs,
                                             Loops& loops) const;

  /// Packed, from a vertex to itself or along one street, which the turn graph has no moves for.
  /// Infinity for all other pairs.
  [[nodiscard]] double along(std::uint32_t u, std::uint32_t v) const {
    return turns_->target(u).street == turns_->target(v).street ? walk(u, v) : HUGE_VAL;
  }

 private:
  [[nodiscard]] double packed_length(std::uint32_t arc) const {
    return code_.pack(graph_.edges()[arc].length, metres_ ? (*metres_)[arc] : 0);
  }
  [[nodiscard]] double walk(std::uint32_t u, std::uint32_t v) const;
  [[nodiscard]] MetresCode code_for_any_route(Loops& loops) const;
  [[nodiscard]] Buffer<Edge> edges_of_legs(std::span<const std::uint32_t> legs, Loops& loops) const;

  Graph graph_;
  std::shared_ptr<const TurnGraph> turns_;
  /// Of each arc; null unless metres are kept.
  std::shared_ptr<const Buffer<double>> metres_;
  MetresCode code_;
};

}  // namespace keyportal::layer
