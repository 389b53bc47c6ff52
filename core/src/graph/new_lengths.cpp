// The same graph with other lengths. Its edges are sorted and merged already.
#include <fmt/core.h>

#include <algorithm>
#include <keyportal/errors.hpp>

#include "core/src/file/pages.hpp"
#include "core/src/graph/geometry.hpp"
#include "core/src/graph/graph_state.hpp"

namespace keyportal {
namespace {

std::uint64_t key_of(const Edge& edge) { return std::uint64_t{edge.u} << 32 | edge.v; }

/// Adding zero turns -0.0 into 0.
Edge as_stored(const Graph& graph, const Edge& edge) {
  const bool turned = edge.u > edge.v && !graph.directed();
  return {turned ? edge.v : edge.u, turned ? edge.u : edge.v, edge.length + 0.0};
}

/// The first edge that is not before `wanted`. Changes mostly come in the order of the edges, so
/// the few edges after `last`, which was found before, are tried first.
std::size_t place_of_edge(std::span<const Edge> edges, std::uint64_t wanted, std::size_t last) {
  constexpr std::size_t few = 64;
  const std::size_t end = std::min(last + few, edges.size());
  for (std::size_t next = last; next < end && key_of(edges[next]) <= wanted; ++next) {
    if (key_of(edges[next]) == wanted) return next;
  }
  return std::partition_point(edges.begin(), edges.end(),
                              [&](const Edge& edge) { return key_of(edge) < wanted; }) -
         edges.begin();
}

}  // namespace

const Edge* find_edge(const Graph& graph, std::uint32_t u, std::uint32_t v) {
  const std::span<const Edge> edges = graph.edges();
  const std::uint64_t wanted = key_of(as_stored(graph, {u, v}));
  const std::size_t place = place_of_edge(edges, wanted, edges.size());
  return place < edges.size() && key_of(edges[place]) == wanted ? &edges[place] : nullptr;
}

std::string missing_edge(const Graph& graph, std::uint32_t u, std::uint32_t v,
                         std::string (*quoted)(std::string_view)) {
  const std::string from =
      quoted != nullptr ? quoted(graph.ids().name({u})) : graph.ids().name({u});
  const std::string to = quoted != nullptr ? quoted(graph.ids().name({v})) : graph.ids().name({v});
  if (!graph.directed()) return fmt::format("the graph has no edge between {} and {}", from, to);
  return fmt::format("the graph has no arc from {} to {}{}", from, to,
                     find_edge(graph, v, u) != nullptr ? ", only the opposite one" : "");
}

Graph GraphAccess::with_lengths(const Graph& graph, std::span<const Edge> changes) {
  const Graph::State& old = *graph.state_;
  auto state = std::make_shared<Graph::State>(
      Graph::State{old.ids, {}, old.coordinates, {}, old.links, old.cost, old.courses});
  state->report.zero_lengths = old.report.zero_lengths;
  std::vector<Edge>& edges = state->edges;
  edges.reserve(old.edges.size());
  file::prefer_huge_pages(edges.data(), old.edges.size() * sizeof(Edge));
  edges = old.edges;
  std::size_t found = 0;
  std::vector<std::size_t> suspect;
  for (const Edge& change : changes) {
    const Edge wanted = as_stored(graph, change);
    found = place_of_edge(edges, key_of(wanted), found);
    if (found == edges.size() || key_of(edges[found]) != key_of(wanted)) {
      throw InputError("", 0, missing_edge(graph, change.u, change.v));
    }
    state->report.zero_lengths += (wanted.length == 0 ? 1 : 0) - (edges[found].length == 0 ? 1 : 0);
    edges[found] = wanted;
    if (length_fault(wanted.length) != nullptr) suspect.push_back(found);
  }
  for (const std::size_t edge : suspect) check_length(edges[edge], old.ids);
  Graph result;
  result.state_ = std::move(state);
  return result;
}

}  // namespace keyportal
