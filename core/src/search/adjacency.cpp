// Compressed rows by counting.
#include "core/src/search/adjacency.hpp"

#include <numeric>

#include "core/src/graph/graph_state.hpp"

namespace keyportal::search {

Adjacency::Adjacency(const Graph& graph, bool reversed)
    : first_step_(std::size_t{graph.vertex_count()} + 1) {
  const std::span<const Edge> edges = graph.edges();
  const bool forwards = !graph.directed() || !reversed;
  const bool backwards = !graph.directed() || reversed;
  for (const Edge& edge : edges) {
    if (forwards) ++first_step_[edge.u];
    if (backwards) ++first_step_[edge.v];
  }
  std::partial_sum(first_step_.begin(), first_step_.end(), first_step_.begin());
  steps_.resize(first_step_.back());
  for (const Edge& edge : edges) {
    const auto place = static_cast<std::uint32_t>(&edge - edges.data());
    if (forwards) steps_[--first_step_[edge.u]] = {edge.v, place};
    if (backwards) steps_[--first_step_[edge.v]] = {edge.u, place};
  }
}

const Adjacency& Adjacency::of(const Graph& graph, bool reversed) {
  Family& family = GraphAccess::family(graph);
  return reversed && graph.directed() ? family.get<Adjacency, 1>(graph, true)
                                      : family.get<Adjacency>(graph);
}

}  // namespace keyportal::search
