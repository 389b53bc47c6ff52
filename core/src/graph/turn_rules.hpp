// The turns of a graph, checked and in order.
#pragma once

#include <keyportal/graph.hpp>
#include <vector>

#include "core/src/parallel/loops.hpp"

namespace keyportal {

struct TurnRules {
  /// Each once, sorted by `via`, `from` and `to`.
  Buffer<Turn> costs{};
  /// Each has four or more vertices.
  std::vector<std::vector<std::uint32_t>> banned_paths{};
  /// Rising places among the graph's arcs. A route may take these at its start and at its end, but
  /// not between two arcs that are not local.
  std::vector<std::uint32_t> local_arcs{};
};

/// Null for a graph without turns.
const TurnRules* turns_of(const Graph& graph);

/// The same graph with these turns, which may come in any order. Throws InputError for a bad cost
/// and for an arc that the graph lacks, and UsageError for an undirected graph.
Graph with_turns(const Graph& graph, TurnRules rules, Loops& loops);

}  // namespace keyportal
