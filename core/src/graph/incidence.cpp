#include "core/src/graph/incidence.hpp"

#include "core/src/graph/graph_state.hpp"
#include "core/src/parallel/sort.hpp"

namespace keyportal {

std::uint32_t place_of_arc(const Graph& graph, std::uint32_t tail, std::uint32_t head) {
  return find_edge(graph, tail, head) - graph.edges().data();
}

Incidence::Incidence(const Graph& graph, Loops& loops)
    : first_leaving_(std::size_t{graph.vertex_count()} + 1),
      first_arriving_(first_leaving_.size()) {
  const std::span<const Edge> arcs = graph.edges();
  ends_ = tabulate(loops, arcs.size(), [&](auto i) { return std::array{arcs[i].u, arcs[i].v}; });
  arriving_ = tabulate(loops, arcs.size(), [](std::uint32_t arc) { return arc; });
  sort_by_key(loops, arriving_, [&](std::uint32_t arc) { return head(arc); });
  find_starts(
      loops, arcs.size(), [&](auto arc) { return tail(arc); }, first_leaving_);
  find_starts(
      loops, arcs.size(), [&](auto i) { return head(arriving_[i]); }, first_arriving_);
}

Incidence::Neighbours Incidence::neighbours(std::uint32_t vertex) const {
  Neighbours found;
  const auto is_full_after = [&](std::uint32_t other) {
    if (std::count(found.first.begin(), found.first.begin() + found.count, other) == 0)
      found.first[found.count++] = other;
    return found.count == found.first.size();
  };
  for (const std::uint32_t arc : leaving(vertex)) {
    if (is_full_after(head(arc))) return found;
  }
  for (const std::uint32_t arc : arriving(vertex)) {
    if (is_full_after(tail(arc))) return found;
  }
  return found;
}

}  // namespace keyportal
