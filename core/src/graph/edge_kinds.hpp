// The few edges of a graph that are not ordinary.
#pragma once

#include <keyportal/graph.hpp>
#include <span>
#include <vector>

#include "core/src/parallel/loops.hpp"

namespace keyportal {

/// It stands for all that runs between its ends, in both directions.
struct MarkedEdge {
  std::uint32_t low = 0;
  std::uint32_t high = 0;
  EdgeKind kind = EdgeKind::ordinary;
};

/// Sorted by their ends.
using MarkedEdges = std::vector<MarkedEdge>;

inline EdgeKind kind_at(const GraphParts& parts, std::size_t edge) {
  return edge < parts.kinds.size() ? parts.kinds[edge] : EdgeKind::ordinary;
}

/// `edges` stand in for those of the parts. Throws InputError for more kinds than edges.
MarkedEdges marked_edges(const GraphParts& parts, std::span<const Edge> edges, Loops& loops);

EdgeKind kind_between(const MarkedEdges& marked, std::uint32_t u, std::uint32_t v);

/// Appends a join that can be crossed both ways.
template <class Edges>
void add_join(GraphParts& parts, Edges& edges, const Edge& join) {
  parts.kinds.resize(edges.size());
  edges.push_back(join);
  if (parts.directed) edges.push_back({join.v, join.u, join.length});
  parts.kinds.resize(edges.size(), EdgeKind::join);
}

}  // namespace keyportal
