#include "core/src/layer/translation.hpp"

#include <keyportal/errors.hpp>

#include "core/src/graph/graph_state.hpp"
#include "core/src/parallel/sort.hpp"
#include "core/src/questions/space.hpp"

namespace keyportal::layer {
namespace {

/// A leg has about eight moves.
constexpr std::size_t legs_a_task = pass_grain / 8;

}  // namespace

Translation::Translation(Graph graph, bool keep_metres, Loops& loops)
    : graph_(std::move(graph)), turns_(std::make_shared<const TurnGraph>(graph_, loops)) {
  if (!keep_metres) return;
  check_has_metres(graph_, "keeping metres");
  const std::span<const Edge> arcs = graph_.edges();
  metres_ = std::make_shared<const Buffer<double>>(tabulate(
      loops, arcs.size(), [&](auto i) { return street_metres(graph_, arcs[i].u, arcs[i].v); }));
  code_ = code_for_any_route(loops);
}

/// A fastest route passes an arc once in each state of its leg at most. It may also do so on the
/// chains at its two ends, and it may start and end on courses.
MetresCode Translation::code_for_any_route(Loops& loops) const {
  const std::uint64_t of_arcs = sum_over(loops, metres_->size(), [&](std::uint32_t arc) {
    return std::llround((*metres_)[arc] + 1) *
           (turns_->state_count(turns_->legs().of_arc(arc)) + 2);
  });
  const Courses& courses = GraphAccess::courses(graph_);
  return MetresCode(of_arcs + 2 * sum_over(loops, courses.size(), [&](std::uint32_t i) {
                                return std::llround(
                                    street_metres(graph_, courses[i].low, courses[i].high, i) + 1);
                              }));
}

Translation Translation::of(Graph graph) const {
  Translation next = *this;
  next.graph_ = std::move(graph);
  return next;
}

Buffer<Edge> Translation::edges_of_legs(std::span<const std::uint32_t> legs, Loops& loops) const {
  const auto edges_of_some = [&](std::size_t begin, std::size_t end) {
    std::vector<Move> moves;
    for (const std::uint32_t leg : legs.subspan(begin, end - begin)) turns_->add_moves(leg, moves);
    Buffer<Edge> edges(moves.size());
    std::ranges::transform(moves, edges.begin(), [&](const Move& move) {
      double length = code_.rounded(move.turn);
      for (std::uint32_t i = 0, arc = move.first_arc; i < move.arcs; ++i)
        length += packed_length(i == 0 ? arc : arc = turns_->incidence().onward(arc));
      return Edge{move.from, move.to, length};
    });
    return edges;
  };
  Buffer<Edge> all;
  append_runs(loops, all, map_ranges(loops, legs.size(), legs_a_task, edges_of_some));
  return all;
}

GraphParts Translation::indexed_vertices() const {
  return {.ids = VertexIds::range(turns_->node_count()),
          .directed = graph_.directed(),
          .keep_directions = graph_.directed()};
}

/// Split crossings get no coordinates. With those they would pass for a mesh, whose straight cuts
/// make the file of New York half as large again.
Graph Translation::indexed_graph(Loops& loops) const {
  GraphParts parts = indexed_vertices();
  if (turns_->node_count() == graph_.vertex_count()) parts.coordinates = graph_.coordinates();
  const auto legs = tabulate(loops, turns_->legs().count(), [](std::uint32_t leg) { return leg; });
  return GraphAccess::make(std::move(parts), edges_of_legs(legs, loops), loops);
}

Buffer<Edge> Translation::indexed_changes(std::span<const std::uint32_t> arcs, Loops& loops) const {
  auto legs = tabulate(loops, arcs.size(), [&](auto i) { return turns_->legs().of_arc(arcs[i]); });
  sort_by_key(loops, legs, [](std::uint32_t leg) { return leg; });
  return edges_of_legs(
      collect(
          loops, legs.size(), [&](auto i) { return i == 0 || legs[i - 1] < legs[i]; },
          [&](std::size_t i) { return legs[i]; }),
      loops);
}

double Translation::walk(std::uint32_t u, std::uint32_t v) const {
  if (u == v) return 0;
  std::uint32_t arc = turns_->arc_towards(u, v);
  if (arc == Incidence::none) return HUGE_VAL;
  double length = packed_length(arc);
  while (turns_->incidence().head(arc) != v)
    length += packed_length(arc = turns_->incidence().onward(arc));
  return length;
}

}  // namespace keyportal::layer
