// From edges or arcs as they were written to one edge for each pair of vertices.
#pragma once

#include <keyportal/graph.hpp>
#include <optional>
#include <string>
#include <vector>

#include "core/src/graph/links.hpp"
#include "core/src/parallel/loops.hpp"

namespace keyportal {

/// An arc whose opposite is missing, or has another length.
struct Asymmetry {
  Edge arc;
  std::optional<double> opposite_length;

  [[nodiscard]] std::string describe(const VertexIds& ids) const;
};

struct MergedEdges {
  /// Each edge once with its shortest length, u < v, sorted by u and then v.
  Buffer<Edge> edges{};
  GraphReport report{};
  std::optional<Asymmetry> first_asymmetry{};
};

/// Both ends as one key, the lower first.
inline std::uint64_t ends_of(const Edge& edge) {
  return std::uint64_t{std::min(edge.u, edge.v)} << 32 | std::max(edge.u, edge.v);
}
/// The key by which a graph's edges are sorted.
inline std::uint64_t tail_and_head(const Edge& edge) {
  return std::uint64_t{edge.u} << 32 | edge.v;
}

/// Takes memory linear in the edges, whatever the number of vertices.
MergedEdges merge_edges(Buffer<Edge> edges, bool directed, Loops& loops);

/// The same for a graph that keeps its directions: the result's edges are arcs. Unless the input is
/// `directed`, each edge gives two.
MergedEdges merge_arcs(Buffer<Edge> edges, bool directed, Links& links, Loops& loops);

}  // namespace keyportal
