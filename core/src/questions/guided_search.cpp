#include "core/src/questions/guided_search.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <unordered_map>

#include "core/src/search/dijkstra.hpp"

namespace keyportal::search {
namespace {

/// The store of a guided search. It is a hash table, so that a short route on a large graph costs
/// little.
struct GuidedStore {
  struct Known {
    double distance = HUGE_VAL;
    double estimate = 0;
    Arc parent{};
    unsigned settled_in_round = 0;
  };

  struct Queued {
    double key;
    double distance;
    std::uint32_t vertex;

    /// Of equal keys, the one farther along comes first.
    bool operator<(const Queued& other) const {
      return std::tie(key, other.distance, other.vertex) < std::tie(other.key, distance, vertex);
    }
  };

  std::optional<Queued> lower(std::uint32_t vertex, double distance, const Arc& parent) {
    const auto [entry, is_new] = of_vertex.try_emplace(vertex);
    Known& known = entry->second;
    if (is_new) known.estimate = guide(vertex);
    if (distance >= known.distance) return std::nullopt;
    known.distance = distance;
    known.parent = parent;
    const Queued queued{distance + known.estimate, distance, vertex};
    if (known.settled_in_round != round) return queued;
    deferred.push_back(queued);
    return std::nullopt;
  }

  [[nodiscard]] double distance(std::uint32_t vertex) const {
    return of_vertex.at(vertex).distance;
  }

  const Guide& guide;
  unsigned round = 1;
  std::unordered_map<std::uint32_t, Known> of_vertex{};
  /// Those that fell after they were settled in this round.
  std::vector<Queued> deferred{};
};

Route trace_back(const GuidedStore& store, Vertex source, Vertex target) {
  Route route{.vertices = {target}};
  while (route.vertices.back() != source) {
    const Arc& parent = store.of_vertex.at(route.vertices.back().index).parent;
    route.vertices.push_back({parent.head});
    route.length += parent.length;
  }
  std::reverse(route.vertices.begin(), route.vertices.end());
  return route;
}

/// Empty unless the route is certain to keep the guarantee after these rounds.
std::optional<Route> search_rounds(const Graph& graph, Vertex source, Vertex target,
                                   const Guide& guide, unsigned rounds) {
  GuidedStore store{guide};
  Dijkstra search(Adjacency::of(graph), store);
  search.start(graph.edges());
  const GuidedStore::Known& goal = store.of_vertex[target.index];
  search.reach(source.index, 0);
  const double promised = store.of_vertex[source.index].estimate;
  const auto may_improve = [&](const GuidedStore::Queued& queued) {
    return goal.distance > std::max(promised, queued.key);
  };
  for (; store.round <= rounds; ++store.round) {
    for (auto* next = search.next(); next != nullptr && may_improve(*next); next = search.next()) {
      store.of_vertex[next->vertex].settled_in_round = store.round;
      search.settle();
    }
    // One that has fallen again has a lower key among these too.
    if (std::ranges::none_of(store.deferred, may_improve)) return trace_back(store, source, target);
    for (const GuidedStore::Queued& queued : std::exchange(store.deferred, {}))
      search.queue(queued);
  }
  return std::nullopt;
}

}  // namespace

Route guided_route(const Graph& graph, Vertex source, Vertex target, const Guide& guide,
                   unsigned guided_rounds) {
  if (std::isinf(guide(source.index))) return {.length = HUGE_VAL};
  if (auto route = search_rounds(graph, source, target, guide, guided_rounds)) return *route;
  const Guide none = [](std::uint32_t) { return 0.0; };
  return search_rounds(graph, source, target, none, 1).value();
}

}  // namespace keyportal::search
