#include "core/src/layer/legs.hpp"

#include "core/src/index/records/twigs.hpp"

namespace keyportal::layer {
namespace {

/// The bends of a street then make one twig, and a query that walks along them stays short.
constexpr std::uint32_t most_bends = index::most_twig_vertices;

class KindFinder {
 public:
  KindFinder(const Incidence& incidence, const TurnRules& rules, const std::vector<bool>& local,
             Loops& loops)
      : incidence_(incidence), local_(local), loops_(loops) {
    own_ = tabulate(loops, incidence.vertex_count(), [&](std::uint32_t v) { return by_arcs(v); });
    for_all(loops, rules.costs.size(), [&](std::size_t i) {
      if (i == 0 || rules.costs[i].via != rules.costs[i - 1].via)
        own_[rules.costs[i].via] = Kind::crossing;
    });
    for (const std::vector<std::uint32_t>& path : rules.banned_paths) {
      for (std::size_t i = 1; i + 1 < path.size(); ++i) own_[path[i]] = Kind::crossing;
    }
  }

  /// A street keeps its bends only if it ends at a crossing.
  [[nodiscard]] Buffer<Kind> kinds() const {
    auto kinds = tabulate(loops_, own_.size(), [&](std::size_t v) {
      return own_[v] == Kind::bend ? Kind::plain : own_[v];
    });
    for_all(loops_, own_.size(), [&](std::uint32_t start) {
      if (own_[start] == Kind::bend) return;
      for (const std::uint32_t arc : incidence_.leaving(start)) mark_street(arc, kinds);
    });
    return kinds;
  }

 private:
  /// By the vertex's own arcs alone.
  [[nodiscard]] Kind by_arcs(std::uint32_t vertex) const {
    const std::span<const std::uint32_t> arriving = incidence_.arriving(vertex);
    const auto leaving = incidence_.leaving(vertex);
    if (incidence_.neighbours(vertex).count != 2) {
      const auto is_local = [&](std::uint32_t arc) { return local_[arc]; };
      return std::ranges::any_of(arriving, is_local) ||
                     std::any_of(leaving.begin(), leaving.end(), is_local)
                 ? Kind::crossing
                 : Kind::plain;
    }
    const bool all_go_on = std::ranges::all_of(arriving, [&](std::uint32_t arc) {
      const std::uint32_t next = incidence_.onward(arc);
      return next != Incidence::none && local_[next] == local_[arc];
    });
    return all_go_on && arriving.size() == leaving.size() ? Kind::bend : Kind::crossing;
  }

  /// A two-way street is marked in the direction whose first arc is the lower.
  void mark_street(std::uint32_t first, Buffer<Kind>& kinds) const {
    std::uint32_t last = first;
    while (own_[incidence_.head(last)] == Kind::bend) last = incidence_.onward(last);
    const std::pair start(incidence_.tail(first), incidence_.head(first));
    const std::pair end(incidence_.head(last), incidence_.tail(last));
    if (last == first || (own_[start.first] == Kind::plain && own_[end.first] == Kind::plain) ||
        (incidence_.arriving(start.second).size() == 2 && end < start))
      return;
    std::uint32_t passed = 0;
    for (std::uint32_t arc = first; arc != last; arc = incidence_.onward(arc))
      kinds[incidence_.head(arc)] = ++passed % (most_bends + 1) == 0 ? Kind::crossing : Kind::bend;
  }

  const Incidence& incidence_;
  const std::vector<bool>& local_;
  Loops& loops_;
  Buffer<Kind> own_;
};

}  // namespace

Legs::Legs(const Incidence& incidence, const TurnRules* rules, Loops& loops)
    : of_arc_(incidence.arc_count()) {
  std::vector<bool> local(incidence.arc_count());
  if (rules != nullptr) {
    for (const std::uint32_t arc : rules->local_arcs) local[arc] = true;
    kinds_ = KindFinder(incidence, *rules, local, loops).kinds();
  } else {
    kinds_.assign(incidence.vertex_count(), Kind::plain);
  }
  legs_ = collect(
      loops, incidence.arc_count(),
      [&](auto arc) { return kind(incidence.tail(arc)) != Kind::bend; },
      [&](std::uint32_t arc) {
        return Leg{arc, arc, 1, local[arc]};
      });
  for_all(loops, legs_.size(), [&](std::uint32_t number) {
    Leg& leg = legs_[number];
    of_arc_[leg.first_arc] = number;
    for (; kind(incidence.head(leg.last_arc)) == Kind::bend; ++leg.arcs)
      of_arc_[leg.last_arc = incidence.onward(leg.last_arc)] = number;
  });
}

}  // namespace keyportal::layer
