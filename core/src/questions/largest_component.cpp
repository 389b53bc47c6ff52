// An oracle tells at once whether two vertices reach each other, so one member stands for a whole
// component. Vertices are drawn until one component has clearly more of them than any other.
//
// Let A be no larger than B, and let n draws fall into the two. By Hoeffding's inequality, A leads
// by sqrt(2 c n) with a chance of at most exp(-c). A lead over the runner-up of that size is one
// over every other component too.
#include "core/src/questions/largest_component.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "core/src/oracle_state.hpp"
#include "core/src/questions/exit_list.hpp"
#include "core/src/search/components.hpp"

namespace keyportal {
namespace {

bool reach_each_other(const Oracle& oracle, Vertex u, Vertex v) {
  return oracle.distance(u, v) < HUGE_VAL &&
         (!oracle.info().directed || oracle.distance(v, u) < HUGE_VAL);
}

std::optional<Vertex> member_of_clear_winner(const Oracle& oracle) {
  constexpr double certainty = 50;
  constexpr std::uint32_t vertices_like_a_query = 8;
  struct Tally {
    Vertex member;
    double draws;
  };
  const std::uint32_t vertices = oracle.graph().vertex_count();
  std::mt19937_64 random;
  std::vector<Tally> ranking;
  for (std::uint32_t queries = 0; queries < vertices / vertices_like_a_query;) {
    const Vertex drawn{static_cast<std::uint32_t>(random() % vertices)};
    auto own = std::ranges::find_if(ranking, [&](const Tally& tally) {
      ++queries;
      return reach_each_other(oracle, tally.member, drawn);
    });
    if (own == ranking.end()) own = ranking.insert(own, {drawn, 0});
    for (++own->draws; own != ranking.begin() && own[-1].draws < own->draws; --own)
      std::iter_swap(own, own - 1);
    const double first = ranking[0].draws;
    const double second = ranking.size() > 1 ? ranking[1].draws : 0;
    if (first - second >= std::sqrt(2 * certainty * (first + second))) return ranking[0].member;
  }
  return std::nullopt;
}

/// Under turns, a route to a vertex need not be able to go on from there. So places are held to one
/// node of the turn graph's largest component, through which any two of them reach each other.
ComponentFilter through_one_node(const Oracle& oracle) {
  const layer::Layer* const layer = OracleAccess::state(oracle).layer;
  const std::uint32_t node = search::largest_component(layer->inner().graph()).at(0).index;
  const auto is_linked = [oracle, layer, hub = layer->end_at_node(node)](
                             const Location& place, index::Direction direction) {
    const Site site(oracle.graph(), place, direction);
    return std::ranges::any_of(ExitList(oracle, {&site, 1}, direction).ends(), [&](Vertex end) {
      return (direction == index::forward ? layer->packed_distance(end, hub)
                                          : layer->packed_distance(hub, end)) < HUGE_VAL;
    });
  };
  const auto holds = [is_linked](std::uint32_t u, std::uint32_t v) {
    return is_linked({{u}, {v}, 0.5}, index::forward) &&
           is_linked({{u}, {v}, 0.5}, index::backward);
  };
  // No route need come back to any node.
  const std::uint32_t own = layer->translation().turns().vertex_at(node);
  return holds(own, own) ? ComponentFilter(holds)
                         : [own](auto u, auto v) { return u == own && v == own; };
}

}  // namespace

ComponentFilter in_largest_component(const Graph& graph) {
  std::vector<bool> inside(graph.vertex_count());
  for (const Vertex vertex : search::largest_component(graph)) inside[vertex.index] = true;
  return [inside = std::move(inside)](auto u, auto v) { return inside[u] && inside[v]; };
}

ComponentFilter in_largest_component(const Oracle& oracle) {
  if (oracle.info().turns) return through_one_node(oracle);
  const std::optional<Vertex> member = member_of_clear_winner(oracle);
  if (!member) return in_largest_component(oracle.graph());
  return [oracle, member](std::uint32_t u, std::uint32_t v) {
    return reach_each_other(oracle, *member, {u}) &&
           (u == v || reach_each_other(oracle, *member, {v}));
  };
}

}  // namespace keyportal
