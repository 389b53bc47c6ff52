// Compressed rows by counting, and components by union-find.
#include "core/src/search/adjacency.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace keyportal::search {

Adjacency::Adjacency(const Graph& graph) : first_arc_(std::size_t{graph.vertex_count()} + 1) {
  for (const Edge& edge : graph.edges()) {
    if (std::isinf(edge.length)) continue;
    ++first_arc_[edge.u];
    ++first_arc_[edge.v];
  }
  std::partial_sum(first_arc_.begin(), first_arc_.end(), first_arc_.begin());
  arcs_.resize(first_arc_.back());
  for (const Edge& edge : graph.edges()) {
    if (std::isinf(edge.length)) continue;
    arcs_[--first_arc_[edge.u]] = {edge.v, edge.length};
    arcs_[--first_arc_[edge.v]] = {edge.u, edge.length};
  }
}

std::vector<std::uint32_t> component_roots(const Graph& graph) {
  std::vector<std::uint32_t> parent(graph.vertex_count());
  std::iota(parent.begin(), parent.end(), 0U);
  const auto root = [&parent](std::uint32_t vertex) {
    for (; parent[vertex] != vertex; vertex = parent[vertex]) {
      parent[vertex] = parent[parent[vertex]];
    }
    return vertex;
  };
  for (const Edge& edge : graph.edges()) {
    if (std::isinf(edge.length)) continue;
    const std::uint32_t u = root(edge.u);
    const std::uint32_t v = root(edge.v);
    parent[std::max(u, v)] = std::min(u, v);
  }
  for (std::uint32_t& above : parent) above = parent[above];
  return parent;
}

std::vector<Vertex> largest_component(const Graph& graph) {
  const std::vector<std::uint32_t> roots = component_roots(graph);
  std::vector<std::uint32_t> sizes(roots.size());
  for (const std::uint32_t root : roots) ++sizes[root];
  const auto largest = std::max_element(sizes.begin(), sizes.end()) - sizes.begin();
  std::vector<Vertex> members;
  for (std::uint32_t vertex = 0; vertex < roots.size(); ++vertex) {
    if (roots[vertex] == largest) members.push_back({vertex});
  }
  return members;
}

}  // namespace keyportal::search
