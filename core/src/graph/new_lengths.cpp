// The same graph with other lengths. Its edges are sorted and merged already.
#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <keyportal/errors.hpp>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/graph_state.hpp"
#include "core/src/graph/merge_edges.hpp"
#include "core/src/parallel/sort.hpp"

namespace keyportal {
namespace {

/// Adding zero turns -0.0 into 0.
Edge as_stored(const Graph& graph, const Edge& edge) {
  const bool turned = edge.u > edge.v && !graph.directed();
  return {turned ? edge.v : edge.u, turned ? edge.u : edge.v, edge.length + 0.0};
}

std::vector<Edge> with_own_ends(const Graph& graph, std::span<const Edge> changes) {
  std::vector<Edge> own;
  for (const Edge& change : changes) {
    const Edge* const edge = find_changed_edge(graph, change.u, change.v);
    if (edge == nullptr) throw InputError("", 0, missing_edge(graph, change.u, change.v));
    own.push_back({edge->u, edge->v, change.length});
  }
  return own;
}

}  // namespace

const Edge* find_edge(const Graph& graph, std::uint32_t u, std::uint32_t v) {
  const std::span<const Edge> edges = graph.edges();
  const std::uint64_t wanted = tail_and_head(as_stored(graph, {u, v}));
  const auto found = std::ranges::lower_bound(edges, wanted, {}, tail_and_head);
  return found != edges.end() && tail_and_head(*found) == wanted ? &*found : nullptr;
}

const Edge* find_edge_after(const Edge* before, const Graph& graph, std::uint32_t u,
                            std::uint32_t v) {
  const bool is_next =
      before != nullptr && before != &graph.edges().back() && before[1].u == u && before[1].v == v;
  return is_next ? before + 1 : find_edge(graph, u, v);
}

std::string missing_edge(const Graph& graph, std::uint32_t u, std::uint32_t v,
                         std::string (*quoted)(std::string_view)) {
  const std::string from =
      quoted != nullptr ? quoted(graph.ids().name({u})) : graph.ids().name({u});
  const std::string to = quoted != nullptr ? quoted(graph.ids().name({v})) : graph.ids().name({v});
  if (!graph.directed()) return fmt::format("the graph has no edge between {} and {}", from, to);
  return fmt::format("the graph has no arc from {} to {}{}", from, to,
                     find_changed_edge(graph, v, u) != nullptr ? ", only the opposite one" : "");
}

Graph GraphAccess::with_lengths(const Graph& graph, std::span<const Edge> changes, Loops& loops) {
  const Graph::State& old = *graph.state_;
  Buffer<Edge> sorted =
      tabulate(loops, changes.size(), [&](std::size_t i) { return as_stored(graph, changes[i]); });
  sort_by_key(loops, sorted, [](const Edge& change) { return tail_and_head(change); });
  Buffer<Edge> edges(old.edges.size());
  copy_all(loops, old.edges, edges.data());

  std::atomic<bool> missing = false;
  std::atomic<bool> suspect = false;
  std::atomic<std::uint64_t> zero_lengths = old.report.zero_lengths;
  for_ranges(loops, sorted.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    const auto key_at = [&](std::size_t place) { return tail_and_head(old.edges[place]); };
    std::size_t found = 0;
    for (std::size_t i = begin; i < end; ++i) {
      const std::uint64_t key = tail_and_head(sorted[i]);
      if (i + 1 < sorted.size() && tail_and_head(sorted[i + 1]) == key) continue;
      found = gallop(found, edges.size(), [&](std::size_t place) { return key_at(place) < key; });
      if (found == edges.size() || key_at(found) != key) return missing.store(true);
      if (length_fault(sorted[i].length) != nullptr) suspect = true;
      const bool was_zero = old.edges[found].length == 0;
      if ((sorted[i].length == 0) != was_zero) zero_lengths += was_zero ? -1 : 1;
      edges[found] = sorted[i];
    }
  });
  if (missing) return with_lengths(graph, with_own_ends(graph, changes), loops);
  for (std::size_t i = 0; suspect && i < edges.size(); ++i) check_length(edges[i], old.ids);

  const auto storage = std::make_shared<const Buffer<Edge>>(std::move(edges));
  return with_edges(graph, *storage, storage, zero_lengths);
}

Graph GraphAccess::with_edges(const Graph& graph, std::span<const Edge> edges,
                              std::shared_ptr<const void> storage, std::uint64_t zero_lengths) {
  const Graph::State& old = *graph.state_;
  Graph result = graph;
  result.state_ = std::make_shared<Graph::State>(Graph::State{old.ids,
                                                              edges,
                                                              std::move(storage),
                                                              old.coordinates,
                                                              {.zero_lengths = zero_lengths},
                                                              old.links,
                                                              old.cost,
                                                              old.details,
                                                              old.family});
  return result;
}

}  // namespace keyportal
