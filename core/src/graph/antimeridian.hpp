// Maps cut their streets at the 180th meridian, and end one half at 180 and the other at -180.
#pragma once

#include <fmt/core.h>

#include "core/src/graph/edge_kinds.hpp"

namespace keyportal {

/// Edges of length 0 between the vertices that stand for one point there, and have no edge yet.
std::vector<Edge> antimeridian_joins(const Coordinates& points, std::span<const Edge> edges,
                                     Loops& loops);

/// Adds those to `edges`, which stand in for those of the parts, with a note.
template <class Edges>
void join_at_antimeridian(GraphParts& parts, Edges& edges, Loops& loops) {
  const std::vector<Edge> joins = antimeridian_joins(parts.coordinates, edges, loops);
  for (const Edge& join : joins) add_join(parts, edges, join);
  if (!joins.empty())
    parts.notes.push_back(
        fmt::format("Vertices at 180 and -180 that were joined: {}.", joins.size()));
}

}  // namespace keyportal
