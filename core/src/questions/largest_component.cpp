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

}  // namespace

VertexFilter in_largest_component(const Graph& graph) {
  std::vector<bool> inside(graph.vertex_count());
  for (const Vertex vertex : search::largest_component(graph)) inside[vertex.index] = true;
  return [inside = std::move(inside)](std::uint32_t vertex) { return inside[vertex]; };
}

VertexFilter in_largest_component(const Oracle& oracle) {
  const std::optional<Vertex> member = member_of_clear_winner(oracle);
  if (!member) return in_largest_component(oracle.graph());
  return [oracle, member](std::uint32_t v) { return reach_each_other(oracle, *member, {v}); };
}

}  // namespace keyportal
