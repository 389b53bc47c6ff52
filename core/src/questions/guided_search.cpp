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

  Known& entry_of(std::uint32_t vertex) {
    const auto [entry, is_new] = of_vertex.try_emplace(vertex);
    if (is_new) entry->second.estimate = guide(vertex);
    return entry->second;
  }

  std::optional<Queued> lower(std::uint32_t vertex, double distance, const Arc& parent) {
    Known& known = entry_of(vertex);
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

using Terminals = std::span<const Terminal>;

/// The parent of a source is itself, at its offset.
FoundRoute trace_back(const GuidedStore& store, Terminals sources, Terminals targets,
                      std::size_t target) {
  Route route{.length = targets[target].offset};
  for (std::uint32_t vertex = targets[target].vertex;;) {
    const Arc& parent = store.of_vertex.at(vertex).parent;
    route.vertices.push_back({vertex});
    route.length += parent.length;
    if (std::exchange(vertex, parent.head) != parent.head) continue;
    std::reverse(route.vertices.begin(), route.vertices.end());
    const auto source = std::ranges::find_if(sources, [&](const Terminal& one) {
      return one.vertex == vertex && one.offset == parent.length;
    });
    return {std::move(route), static_cast<std::size_t>(source - sources.begin()), target};
  }
}

/// Empty unless the route is certain to keep the guarantee after these rounds.
std::optional<FoundRoute> search_rounds(const Graph& graph, Terminals sources, Terminals targets,
                                        const Guide& guide, unsigned rounds) {
  GuidedStore store{guide};
  Dijkstra search(Adjacency::of(graph), store);
  search.start(graph.edges());
  double promised = HUGE_VAL;
  for (const auto& [vertex, offset] : sources) {
    search.reach(vertex, offset, {vertex, offset});
    promised = std::min(promised, offset + store.entry_of(vertex).estimate);
  }
  if (std::isinf(promised)) return FoundRoute();
  std::vector<const double*> labels;
  for (const Terminal& target : targets) labels.push_back(&store.entry_of(target.vertex).distance);
  const auto best = [&] {
    std::pair<double, std::size_t> least{HUGE_VAL, 0};
    for (std::size_t i = 0; i < targets.size(); ++i)
      least = std::min(least, {*labels[i] + targets[i].offset, i});
    return least;
  };
  const auto may_improve = [&](const GuidedStore::Queued& queued) {
    return best().first > std::max(promised, queued.key);
  };
  for (; store.round <= rounds; ++store.round) {
    for (auto* next = search.next(); next != nullptr && may_improve(*next); next = search.next()) {
      store.of_vertex[next->vertex].settled_in_round = store.round;
      search.settle();
    }
    // One that has fallen again has a lower key among these too.
    if (std::ranges::none_of(store.deferred, may_improve))
      return std::isinf(best().first) ? FoundRoute()
                                      : trace_back(store, sources, targets, best().second);
    for (const GuidedStore::Queued& queued : std::exchange(store.deferred, {}))
      search.queue(queued);
  }
  return std::nullopt;
}

}  // namespace

FoundRoute guided_route(const Graph& graph, Terminals sources, Terminals targets,
                        const Guide& guide, unsigned guided_rounds) {
  if (auto found = search_rounds(graph, sources, targets, guide, guided_rounds)) return *found;
  const Guide none = [](std::uint32_t) { return 0.0; };
  return search_rounds(graph, sources, targets, none, 1).value();
}

}  // namespace keyportal::search
