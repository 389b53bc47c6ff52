// Compressed rows by counting.
#include "core/src/search/adjacency.hpp"

#include <numeric>

#include "core/src/graph/graph_state.hpp"

namespace keyportal::search {

Adjacency::Adjacency(const Graph& graph) : first_step_(std::size_t{graph.vertex_count()} + 1) {
  const std::span<const Edge> edges = graph.edges();
  const bool both_ways = !graph.directed();
  for (const Edge& edge : edges) {
    ++first_step_[edge.u];
    if (both_ways) ++first_step_[edge.v];
  }
  std::partial_sum(first_step_.begin(), first_step_.end(), first_step_.begin());
  steps_.resize(first_step_.back());
  for (const Edge& edge : edges) {
    const auto place = static_cast<std::uint32_t>(&edge - edges.data());
    steps_[--first_step_[edge.u]] = {edge.v, place};
    if (both_ways) steps_[--first_step_[edge.v]] = {edge.u, place};
  }
}

const Adjacency& Adjacency::of(const Graph& graph) {
  return GraphAccess::family(graph).get<Adjacency>(graph);
}

}  // namespace keyportal::search
