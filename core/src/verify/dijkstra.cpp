// A binary heap whose stale entries are skipped.
#include "core/src/verify/dijkstra.hpp"

#include <functional>
#include <queue>
#include <utility>

namespace keyportal::verifying {
namespace {

constexpr double unreached = std::numeric_limits<double>::infinity();

}  // namespace

Dijkstra::Dijkstra(const Graph& graph)
    : graph_(graph), adjacency_(graph), tentative_(graph.vertex_count(), unreached) {}

std::vector<Settled> Dijkstra::settle(std::uint32_t source, std::size_t most) {
  using Entry = std::pair<double, std::uint32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<Settled> settled;
  tentative_[source] = 0;
  queue.emplace(0, source);
  while (!queue.empty() && settled.size() < most) {
    const auto [distance, vertex] = queue.top();
    queue.pop();
    if (distance > tentative_[vertex]) continue;
    settled.push_back({vertex, distance});
    adjacency_.for_arcs(vertex, graph_.edges(), [&, from = distance](const search::Arc& arc) {
      if (from + arc.length >= tentative_[arc.head]) return;
      tentative_[arc.head] = from + arc.length;
      queue.emplace(from + arc.length, arc.head);
    });
  }
  for (; !queue.empty(); queue.pop()) tentative_[queue.top().second] = unreached;
  for (const Settled& entry : settled) tentative_[entry.vertex] = unreached;
  return settled;
}

}  // namespace keyportal::verifying
