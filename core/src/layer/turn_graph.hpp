// The turn graph: a graph without turns that has the distances of one with turns. Its vertices are
// called nodes here, and its arcs moves. No length changes it. docs/guarantee.md has the proof, and
// the numbers of the nodes are part of the file format.
//
//   - Each vertex has a source node and a target node, which are one node if it is plain. The
//     source node has the vertex's own number.
//   - A leg has a state for each of its histories. A local leg has twice as many: a route is either
//     still leaving the local arcs, or has entered them for good. Each state has a node at the
//     leg's end, and if the leg has bends, one at its start. A leg between plain vertices is one
//     move.
//   - The source nodes of a street's bends form a chain that is never entered, and their target
//     nodes one that is never left. Both are twigs, so that bends take no rows.
#pragma once

#include <memory>

#include "core/src/layer/histories.hpp"
#include "core/src/layer/legs.hpp"

namespace keyportal::layer {

/// It costs the turn, and the lengths of so many arcs along a leg.
struct Move {
  std::uint32_t from;
  std::uint32_t to;
  std::uint32_t first_arc;
  std::uint32_t arcs;
  double turn = 0;
};

class TurnGraph {
 public:
  struct Target {
    std::uint32_t node;
    /// The bends of one street share this number, and no other vertices do.
    std::uint32_t street;
  };

  /// Throws MemoryLimitError for more nodes than can be numbered.
  TurnGraph(const Graph& graph, Loops& loops);

  [[nodiscard]] const Incidence& incidence() const { return incidence_; }
  [[nodiscard]] const Legs& legs() const { return legs_; }
  [[nodiscard]] std::uint32_t node_count() const { return vertex_at_.size(); }
  [[nodiscard]] std::uint32_t vertex_at(std::uint32_t node) const { return vertex_at_[node]; }
  [[nodiscard]] const Target& target(std::uint32_t vertex) const { return targets_[vertex]; }

  [[nodiscard]] std::uint32_t state_count(std::uint32_t leg) const {
    return (first_node_[leg + 1] - first_node_[leg]) / nodes_a_state(leg);
  }
  /// Where a route is that started within this leg and has come to its end, at a crossing.
  [[nodiscard]] std::uint32_t first_end(std::uint32_t leg) const { return end_node(leg, 0); }

  /// The moves from leg to leg, if no turn were banned. They grow with the square of a degree.
  [[nodiscard]] std::uint64_t most_turns(Loops& loops) const;

  /// Appends the moves into a leg and along it. No others depend on the lengths of its arcs.
  void add_moves(std::uint32_t leg, std::vector<Move>& moves) const;

  /// The vertices that a path of nodes passes.
  [[nodiscard]] std::vector<Vertex> vertices_along(std::span<const Vertex> nodes) const;
  /// Those from a vertex to itself, or to a later bend of its leg.
  [[nodiscard]] std::vector<Vertex> vertices_in_street(std::uint32_t u, std::uint32_t v) const;
  /// The first arc of that way, or Incidence::none.
  [[nodiscard]] std::uint32_t arc_towards(std::uint32_t u, std::uint32_t v) const;

 private:
  [[nodiscard]] std::uint32_t nodes_a_state(std::uint32_t leg) const {
    return legs_[leg].arcs > 1 ? 2 : 1;
  }
  [[nodiscard]] std::uint32_t start_node(std::uint32_t leg, std::uint32_t state) const {
    return first_node_[leg] + state * nodes_a_state(leg);
  }
  [[nodiscard]] std::uint32_t end_node(std::uint32_t leg, std::uint32_t state) const {
    return start_node(leg, state + 1) - 1;
  }

  void number_targets(Loops& loops);
  void number_states(Loops& loops);
  [[nodiscard]] double turn_cost(std::uint32_t arc, std::uint32_t next) const;
  [[nodiscard]] std::optional<std::uint32_t> state_after(std::uint32_t leg, std::uint32_t state,
                                                         std::uint32_t next) const;
  void add_entries(std::uint32_t leg, std::vector<Move>& moves) const;

  std::shared_ptr<const TurnRules> rules_;
  Incidence incidence_;
  Legs legs_;
  Histories histories_;
  /// Among the costs of the rules, for each vertex.
  Buffer<std::uint32_t> first_turn_;
  Buffer<Target> targets_;
  Buffer<std::uint32_t> first_node_;
  Buffer<std::uint32_t> vertex_at_;
};

}  // namespace keyportal::layer
