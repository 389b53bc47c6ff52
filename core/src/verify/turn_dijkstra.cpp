#include "core/src/verify/turn_dijkstra.hpp"

#include <algorithm>
#include <queue>
#include <unordered_set>

namespace keyportal::verifying {

TurnDijkstra::TurnDijkstra(const Graph& graph)
    : graph_(graph), rules_(*turns_of(graph)), neighbours_(graph.vertex_count()) {
  for (const Edge& arc : graph.edges()) {
    neighbours_[arc.u].insert(arc.v);
    neighbours_[arc.v].insert(arc.u);
  }
  for (const Path& path : rules_.banned_paths) {
    for (auto end = path.begin() + 3; end != path.end(); ++end)
      starts_of_bans_.emplace(path.begin(), end);
  }
}

std::span<const Edge> TurnDijkstra::arcs_from(std::uint32_t vertex) const {
  const std::span<const Edge> arcs = graph_.edges();
  return {std::ranges::lower_bound(arcs, vertex, {}, &Edge::u),
          std::ranges::upper_bound(arcs, vertex, {}, &Edge::u)};
}

double TurnDijkstra::turn_cost(const Edge& arc, const Edge& next) const {
  const auto key = [](const Turn& turn) { return std::array{turn.via, turn.from, turn.to}; };
  const std::array wanted{arc.v, arc.u, next.v};
  const auto found = std::ranges::lower_bound(rules_.costs, wanted, {}, key);
  if (found != rules_.costs.end() && key(*found) == wanted) return found->cost;
  const bool in_mid_street = neighbours_[arc.v].size() == 2 && arcs_from(arc.v).size() == 2;
  return next.v == arc.u && in_mid_street ? HUGE_VAL : 0;
}

std::optional<TurnDijkstra::Trail> TurnDijkstra::extended(const Trail& trail,
                                                          const Edge& next) const {
  const auto is_local = [&](std::uint32_t arc) {
    return std::ranges::binary_search(rules_.local_arcs, arc);
  };
  const std::uint32_t arc = &next - graph_.edges().data();
  if (trail.has_entered && !is_local(arc)) return std::nullopt;
  Trail longer{arc, trail.has_entered || (is_local(arc) && !is_local(trail.last_arc))};
  Path end = trail.in_ban.empty() ? Path{graph_.edges()[trail.last_arc].u, next.u} : trail.in_ban;
  for (end.push_back(next.v); end.size() >= 3; end.erase(end.begin())) {
    if (std::ranges::binary_search(rules_.banned_paths, end)) return std::nullopt;
    if (longer.in_ban.empty() && starts_of_bans_.contains(end)) longer.in_ban = end;
  }
  return longer;
}

std::vector<Settled> TurnDijkstra::settle(std::uint32_t source, std::size_t most) {
  using Entry = std::pair<double, Trail>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::set<Trail> done;
  std::unordered_set<std::uint32_t> reached{source};
  std::vector<Settled> settled{{source, 0}};
  for (const Edge& arc : arcs_from(source))
    queue.emplace(arc.length,
                  Trail{static_cast<std::uint32_t>(&arc - graph_.edges().data()), false});
  while (!queue.empty() && settled.size() < most && queue.top().first < HUGE_VAL) {
    const auto [distance, trail] = queue.top();
    queue.pop();
    if (!done.insert(trail).second) continue;
    const Edge& arc = graph_.edges()[trail.last_arc];
    if (reached.insert(arc.v).second) settled.push_back({arc.v, distance});
    for (const Edge& next : arcs_from(arc.v)) {
      if (std::optional<Trail> longer = extended(trail, next); longer && !done.contains(*longer))
        queue.emplace(distance + turn_cost(arc, next) + next.length, std::move(*longer));
    }
  }
  return settled;
}

}  // namespace keyportal::verifying
