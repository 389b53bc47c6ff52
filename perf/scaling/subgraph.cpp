#include "perf/scaling/subgraph.hpp"

#include <algorithm>
#include <vector>

namespace keyportal::perf {
namespace {

using Vertices = std::vector<std::uint32_t>;

/// Component by component, largest first, each in breadth-first order.
Vertices search_order(const Graph& graph) {
  std::vector<Vertices> neighbours(graph.vertex_count());
  for (const Edge& edge : graph.edges()) {
    neighbours[edge.u].push_back(edge.v);
    neighbours[edge.v].push_back(edge.u);
  }
  std::vector<bool> reached(graph.vertex_count());
  std::vector<Vertices> components;
  for (std::uint32_t root = 0; root < graph.vertex_count(); ++root) {
    if (reached[root]) continue;
    reached[root] = true;
    Vertices& queue = components.emplace_back(1, root);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const std::uint32_t neighbour : neighbours[queue[next]]) {
        if (!reached[neighbour]) queue.push_back(neighbour);
        reached[neighbour] = true;
      }
    }
  }
  std::ranges::stable_sort(components, std::greater(), &Vertices::size);
  Vertices order;
  for (const Vertices& component : components) {
    order.insert(order.end(), component.begin(), component.end());
  }
  return order;
}

}  // namespace

Graph grow_subgraph(const Graph& graph, std::uint32_t count) {
  if (count >= graph.vertex_count()) return graph;
  Vertices kept = search_order(graph);
  kept.resize(count);
  std::sort(kept.begin(), kept.end());

  const Coordinates& whole = graph.coordinates();
  GraphParts parts{.ids = VertexIds::range(count),
                   .coordinates = {.dimensions = whole.dimensions, .geographic = whole.geographic},
                   .directed = graph.directed(),
                   .keep_directions = graph.directed()};
  Vertices new_index(graph.vertex_count(), count);
  for (std::uint32_t i = 0; i < count; ++i) {
    new_index[kept[i]] = i;
    for (std::size_t axis = 0; axis < whole.dimensions; ++axis) {
      parts.coordinates.values.push_back(
          whole.values[std::size_t{kept[i]} * whole.dimensions + axis]);
    }
  }
  for (const Edge& edge : graph.edges()) {
    const Edge renamed{new_index[edge.u], new_index[edge.v], edge.length};
    if (renamed.u < count && renamed.v < count) parts.edges.push_back(renamed);
  }
  return Graph(std::move(parts));
}

}  // namespace keyportal::perf
