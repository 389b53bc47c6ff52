// From edges or arcs as they were written to one edge for each pair of vertices.
#pragma once

#include <keyportal/graph.hpp>
#include <optional>
#include <string>
#include <vector>

#include "core/src/graph/links.hpp"

namespace keyportal {

/// An arc whose opposite is missing, or has another length.
struct Asymmetry {
  Edge arc;
  std::optional<double> opposite_length;

  [[nodiscard]] std::string describe(const VertexIds& ids) const;
};

struct MergedEdges {
  /// Each edge once with its shortest length, u < v, sorted by u and then v.
  std::vector<Edge> edges{};
  GraphReport report{};
  std::optional<Asymmetry> first_asymmetry{};
};

/// Takes memory linear in the edges, whatever the number of vertices, and so does the time, but for
/// the logarithm of the degree.
MergedEdges merge_edges(std::vector<Edge> edges, bool directed);

/// The same for a graph that keeps its directions: the result's edges are arcs. Unless the input is
/// `directed`, each edge gives two. Takes memory linear in the highest vertex too.
MergedEdges merge_arcs(std::vector<Edge> edges, bool directed, Links& links);

}  // namespace keyportal
