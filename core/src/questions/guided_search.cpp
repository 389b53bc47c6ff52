// Labels live in a hash table, so that a short route on a large graph costs little.
#include "core/src/questions/guided_search.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>
#include <tuple>
#include <unordered_map>

namespace keyportal::search {
namespace {

constexpr double unreached = std::numeric_limits<double>::infinity();

struct Label {
  double length = unreached;
  double estimate = 0;
  /// The arc back towards the source.
  Arc parent{};
  unsigned expanded_in_round = 0;
};

struct Pending {
  double key = 0;
  double length = 0;
  std::uint32_t vertex = 0;

  /// Of equal keys, the one farther along comes first.
  friend bool operator<(const Pending& a, const Pending& b) {
    return std::tie(b.key, a.length, a.vertex) < std::tie(a.key, b.length, b.vertex);
  }
};

class Search {
 public:
  Search(const Adjacency& adjacency, Vertex source, Vertex target, const Guide& guide)
      : adjacency_(adjacency), guide_(guide), source_(source), target_(target) {
    labels_[target.index] = {};
    offer(source.index, 0, {});
  }

  /// Whether the route is certain to keep the guarantee after one more round.
  bool run_round() {
    const Label& goal = labels_[target_.index];
    const double promised = labels_[source_.index].estimate;
    while (!queue_.empty() && goal.length > std::max(promised, queue_.top().key)) expand_next();
    bool certain = true;
    for (const Pending& pending : deferred_) {
      if (is_stale(pending)) continue;
      certain = certain && goal.length <= std::max(promised, pending.key);
      queue_.push(pending);
    }
    deferred_.clear();
    ++round_;
    return certain;
  }

  [[nodiscard]] Route trace_back() const {
    Route route{.vertices = {target_}};
    while (route.vertices.back() != source_) {
      const Arc& parent = labels_.at(route.vertices.back().index).parent;
      route.vertices.push_back({parent.head});
      route.length += parent.length;
    }
    std::reverse(route.vertices.begin(), route.vertices.end());
    return route;
  }

 private:
  [[nodiscard]] bool is_stale(const Pending& pending) const {
    return pending.length > labels_.at(pending.vertex).length;
  }

  void expand_next() {
    const Pending next = queue_.top();
    queue_.pop();
    if (is_stale(next)) return;
    labels_[next.vertex].expanded_in_round = round_;
    for (const Arc& arc : adjacency_.arcs(next.vertex)) {
      offer(arc.head, next.length + arc.length, {next.vertex, arc.length});
    }
  }

  void offer(std::uint32_t vertex, double length, const Arc& parent) {
    const auto [entry, is_new] = labels_.try_emplace(vertex);
    Label& label = entry->second;
    if (is_new) label.estimate = guide_(vertex);
    if (length >= label.length) return;
    label.length = length;
    label.parent = parent;
    const Pending pending{length + label.estimate, length, vertex};
    if (label.expanded_in_round == round_) return deferred_.push_back(pending);
    queue_.push(pending);
  }

  const Adjacency& adjacency_;
  const Guide& guide_;
  Vertex source_;
  Vertex target_;
  unsigned round_ = 1;
  std::unordered_map<std::uint32_t, Label> labels_;
  std::priority_queue<Pending> queue_;
  std::vector<Pending> deferred_;
};

std::optional<Route> search_rounds(const Adjacency& adjacency, Vertex source, Vertex target,
                                   const Guide& guide, unsigned rounds) {
  Search search(adjacency, source, target, guide);
  for (unsigned round = 0; round < rounds; ++round) {
    if (search.run_round()) return search.trace_back();
  }
  return std::nullopt;
}

}  // namespace

Route guided_route(const Adjacency& adjacency, Vertex source, Vertex target, const Guide& guide,
                   unsigned guided_rounds) {
  if (std::isinf(guide(source.index))) return {.length = unreached};
  if (auto route = search_rounds(adjacency, source, target, guide, guided_rounds)) return *route;
  const Guide none = [](std::uint32_t) { return 0.0; };
  return search_rounds(adjacency, source, target, none, 1).value();
}

}  // namespace keyportal::search
