// From edges or arcs as they were written to one edge for each pair of vertices.
#pragma once

#include <keyportal/graph.hpp>
#include <optional>
#include <string>
#include <vector>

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

}  // namespace keyportal
