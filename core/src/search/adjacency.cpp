// Compressed rows by counting.
#include "core/src/search/adjacency.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace keyportal::search {

Adjacency::Adjacency(const Graph& graph) : first_arc_(std::size_t{graph.vertex_count()} + 1) {
  for (const Edge& edge : graph.edges()) {
    if (std::isinf(edge.length)) continue;
    ++first_arc_[edge.u];
    if (!graph.directed()) ++first_arc_[edge.v];
  }
  std::partial_sum(first_arc_.begin(), first_arc_.end(), first_arc_.begin());
  arcs_.resize(first_arc_.back());
  for (const Edge& edge : graph.edges()) {
    if (std::isinf(edge.length)) continue;
    arcs_[--first_arc_[edge.u]] = {edge.v, edge.length};
    if (!graph.directed()) arcs_[--first_arc_[edge.v]] = {edge.u, edge.length};
  }
}

}  // namespace keyportal::search
