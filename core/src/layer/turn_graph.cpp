#include "core/src/layer/turn_graph.hpp"

#include <cmath>
#include <keyportal/errors.hpp>

#include "core/src/graph/graph_state.hpp"
#include "core/src/parallel/sort.hpp"

namespace keyportal::layer {
namespace {

/// Each arc of such a path but the first and the last is a whole leg.
Histories histories_of(const Graph& graph, const Legs& legs) {
  std::vector<std::vector<std::uint32_t>> paths;
  if (!graph.has_turns()) return Histories(paths);
  for (const std::vector<std::uint32_t>& vertices : turns_of(graph)->banned_paths) {
    std::vector<std::uint32_t>& path = paths.emplace_back();
    for (std::size_t i = 1; i < vertices.size(); ++i)
      path.push_back(legs.of_arc(place_of_arc(graph, vertices[i - 1], vertices[i])));
  }
  return Histories(paths);
}

}  // namespace

TurnGraph::TurnGraph(const Graph& graph, Loops& loops)
    : rules_(GraphAccess::details(graph).turns),
      incidence_(graph, loops),
      legs_(incidence_, rules_.get(), loops),
      histories_(histories_of(graph, legs_)),
      targets_(graph.vertex_count()),
      first_node_(std::size_t{legs_.count()} + 1) {
  if (rules_) {
    first_turn_.resize(targets_.size() + 1);
    find_starts(
        loops, rules_->costs.size(), [&](auto i) { return rules_->costs[i].via; }, first_turn_);
  }
  number_targets(loops);
  number_states(loops);
}

void TurnGraph::number_targets(Loops& loops) {
  const std::size_t count = targets_.size();
  const auto is_split = [&](std::uint32_t v) { return legs_.kind(v) != Kind::plain; };
  place_in_order(
      loops, count, is_split, [&](std::size_t split) { vertex_at_.resize(count + split); },
      [&](std::uint32_t v, std::size_t place) {
        Target& target = targets_[v] = {v, v};
        if (is_split(v)) target.node = count + place;
        vertex_at_[v] = vertex_at_[target.node] = v;
        if (legs_.kind(v) != Kind::bend) return;
        // The lower of the street's first bends.
        target.street = Incidence::none;
        for (const std::uint32_t arc : incidence_.leaving(v))
          target.street =
              std::min(target.street, incidence_.head(legs_[legs_.of_arc(arc)].first_arc));
      });
}

void TurnGraph::number_states(Loops& loops) {
  const std::size_t first = vertex_at_.size();
  const auto nodes_of = [&](std::uint32_t number) -> std::size_t {
    const Legs::Leg& leg = legs_[number];
    if (legs_.kind(incidence_.tail(leg.first_arc)) == Kind::plain &&
        legs_.kind(incidence_.head(leg.first_arc)) == Kind::plain)
      return 0;
    return std::size_t{histories_.count(number)} * (leg.local ? 2 : 1) * nodes_a_state(number);
  };
  const auto make_room = [&](std::size_t nodes) {
    // The ends of a query are numbered through the vertices and then the nodes.
    if (targets_.size() + first + nodes >= UINT32_MAX)
      throw MemoryLimitError("the graph has too many turns for one oracle");
    vertex_at_.resize(first_node_.back() = first + nodes);
  };
  place_in_order(loops, legs_.count(), nodes_of, make_room, [&](std::uint32_t leg, auto place) {
    first_node_[leg] = first + place;
    for (std::size_t i = 0, count = nodes_of(leg); i < count; ++i)
      vertex_at_[first + place + i] = (i + 1) % nodes_a_state(leg) == 0
                                          ? incidence_.head(legs_[leg].last_arc)
                                          : incidence_.tail(legs_[leg].first_arc);
  });
}

std::uint64_t TurnGraph::most_turns(Loops& loops) const {
  return sum_over(loops, legs_.count(), [&](std::uint32_t leg) {
    const std::uint32_t end = incidence_.head(legs_[leg].last_arc);
    return legs_.kind(end) == Kind::plain
               ? 0
               : std::uint64_t{state_count(leg)} * incidence_.leaving(end).size();
  });
}

double TurnGraph::turn_cost(std::uint32_t arc, std::uint32_t next) const {
  const std::uint32_t via = incidence_.head(arc);
  const std::pair ends(incidence_.tail(arc), incidence_.head(next));
  const std::span own(rules_->costs.data() + first_turn_[via],
                      rules_->costs.data() + first_turn_[via + 1]);
  const auto ends_of_turn = [](const Turn& turn) { return std::pair(turn.from, turn.to); };
  const auto found = std::ranges::lower_bound(own, ends, {}, ends_of_turn);
  if (found != own.end() && ends_of_turn(*found) == ends) return found->cost;
  return ends.first != ends.second || incidence_.may_turn_round(arc) ? 0 : HUGE_VAL;
}

/// State 2 h of a local leg has history h and is still leaving, and state 2 h + 1 has entered.
std::optional<std::uint32_t> TurnGraph::state_after(std::uint32_t leg, std::uint32_t state,
                                                    std::uint32_t next) const {
  const bool was_local = legs_[leg].local;
  const bool has_entered = was_local && state % 2 == 1;
  const auto history = histories_.after(leg, was_local ? state / 2 : state, next);
  if (!history || (has_entered && !legs_[next].local)) return std::nullopt;
  return legs_[next].local ? 2 * *history + (has_entered || !was_local ? 1 : 0) : *history;
}

/// A leg without a node at its start is travelled as it is entered.
void TurnGraph::add_entries(std::uint32_t leg, std::vector<Move>& moves) const {
  const std::uint32_t first = legs_[leg].first_arc;
  const std::uint32_t via = incidence_.tail(first);
  const std::uint32_t arcs = legs_[leg].arcs == 1 ? 1 : 0;
  moves.push_back({via, start_node(leg, 0), first, arcs});
  if (legs_.kind(via) == Kind::plain) return;
  for (const std::uint32_t arc : incidence_.arriving(via)) {
    const double turn = turn_cost(arc, first);
    const std::uint32_t before = legs_.of_arc(arc);
    for (std::uint32_t state = 0; turn < HUGE_VAL && state < state_count(before); ++state) {
      if (const std::optional<std::uint32_t> next = state_after(before, state, leg))
        moves.push_back({end_node(before, state), start_node(leg, *next), first, arcs, turn});
    }
  }
}

void TurnGraph::add_moves(std::uint32_t leg, std::vector<Move>& moves) const {
  const auto [first, last, arcs, local] = legs_[leg];
  const auto target_after = [&](std::uint32_t arc) { return target(incidence_.head(arc)).node; };
  if (state_count(leg) == 0)
    return moves.push_back({incidence_.tail(first), incidence_.head(first), first, 1});
  add_entries(leg, moves);
  for (std::uint32_t state = 0; state < state_count(leg); ++state) {
    moves.push_back({end_node(leg, state), target_after(last), last, 0});
    if (arcs == 1) continue;
    moves.push_back({start_node(leg, state), end_node(leg, state), first, arcs});
    moves.push_back({start_node(leg, state), target_after(first), first, 1});
  }
  for (std::uint32_t arc = first; arc != last;) {
    arc = incidence_.onward(arc);
    const std::uint32_t bend = incidence_.tail(arc);
    moves.push_back({bend, arc == last ? first_end(leg) : incidence_.head(arc), arc, 1});
    if (arc != last) moves.push_back({target(bend).node, target_after(arc), arc, 1});
  }
}

/// Only a move from the start of a leg to its end passes bends.
std::vector<Vertex> TurnGraph::vertices_along(std::span<const Vertex> nodes) const {
  std::vector<Vertex> vertices;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const std::uint32_t node = nodes[i].index;
    if (i > 0 && nodes[i - 1].index + 1 == node && node > first_node_[0]) {
      const std::uint32_t leg =
          std::ranges::upper_bound(first_node_, node) - first_node_.begin() - 1;
      const bool is_end = legs_[leg].arcs > 1 && (node - first_node_[leg]) % 2 == 1;
      for (std::uint32_t arc = legs_[leg].first_arc; is_end && arc != legs_[leg].last_arc;
           arc = incidence_.onward(arc))
        vertices.push_back({incidence_.head(arc)});
    }
    if (vertices.empty() || vertices.back().index != vertex_at(node))
      vertices.push_back({vertex_at(node)});
  }
  return vertices;
}

std::uint32_t TurnGraph::arc_towards(std::uint32_t u, std::uint32_t v) const {
  for (const std::uint32_t first : incidence_.leaving(u)) {
    for (std::uint32_t arc = first; legs_.kind(incidence_.head(arc)) == Kind::bend;
         arc = incidence_.onward(arc)) {
      if (incidence_.head(arc) == v) return first;
    }
  }
  return Incidence::none;
}

std::vector<Vertex> TurnGraph::vertices_in_street(std::uint32_t u, std::uint32_t v) const {
  std::vector<Vertex> vertices{{u}};
  for (std::uint32_t arc = arc_towards(u, v); vertices.back().index != v;
       arc = incidence_.onward(arc))
    vertices.push_back({incidence_.head(arc)});
  return vertices;
}

}  // namespace keyportal::layer
