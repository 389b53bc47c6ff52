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

/// The first edge that is not before `wanted`. The search gallops, so a near one is found sooner.
const Edge* seek(const Edge* from, const Edge* end, std::uint64_t wanted, std::size_t step = 1) {
  for (; step < static_cast<std::size_t>(end - from) && tail_and_head(from[step]) < wanted;
       step *= 2)
    from += step;
  return std::partition_point(from, from + std::min<std::size_t>(step, end - from),
                              [&](const Edge& edge) { return tail_and_head(edge) < wanted; });
}

}  // namespace

const Edge* find_edge(const Graph& graph, std::uint32_t u, std::uint32_t v) {
  const std::span<const Edge> edges = graph.edges();
  const Edge* const end = edges.data() + edges.size();
  const std::uint64_t wanted = tail_and_head(as_stored(graph, {u, v}));
  const Edge* const found = seek(edges.data(), end, wanted, edges.size());
  return found != end && tail_and_head(*found) == wanted ? found : nullptr;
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
    const Edge* found = old.edges.data();
    const Edge* const past = found + old.edges.size();
    for (std::size_t i = begin; i < end; ++i) {
      const std::uint64_t key = tail_and_head(sorted[i]);
      if (i + 1 < sorted.size() && tail_and_head(sorted[i + 1]) == key) continue;
      found = seek(found, past, key);
      if (found == past || tail_and_head(*found) != key) return missing.store(true);
      if (length_fault(sorted[i].length) != nullptr) suspect = true;
      if ((sorted[i].length == 0) != (found->length == 0))
        zero_lengths += found->length == 0 ? -1 : 1;
      edges[found - old.edges.data()] = sorted[i];
    }
  });
  for (std::size_t i = 0; missing && i < changes.size(); ++i) {
    if (find_edge(graph, changes[i].u, changes[i].v) == nullptr)
      throw InputError("", 0, missing_edge(graph, changes[i].u, changes[i].v));
  }
  for (std::size_t i = 0; suspect && i < edges.size(); ++i) check_length(edges[i], old.ids);

  Graph result;
  result.state_ = std::make_shared<Graph::State>(Graph::State{old.ids,
                                                              std::move(edges),
                                                              old.coordinates,
                                                              {.zero_lengths = zero_lengths},
                                                              old.links,
                                                              old.cost,
                                                              old.courses});
  return result;
}

}  // namespace keyportal
