// The yardstick of `verify` for a graph with turns: a search over its arcs, which shares no code
// with the turn graph.
#pragma once

#include <set>

#include "core/src/graph/turn_rules.hpp"
#include "core/src/verify/dijkstra.hpp"

namespace keyportal::verifying {

class TurnDijkstra {
 public:
  explicit TurnDijkstra(const Graph& graph);

  /// As Dijkstra::settle.
  std::vector<Settled> settle(std::uint32_t source, std::size_t most);

 private:
  using Path = std::vector<std::uint32_t>;

  /// A route, by all that the rules may ask of it.
  struct Trail {
    std::uint32_t last_arc;
    /// It has come to local arcs from others.
    bool has_entered;
    /// Its last vertices, as far as three or more of them start a banned path.
    Path in_ban{};

    bool operator<(const Trail& other) const {
      return std::tie(last_arc, has_entered, in_ban) <
             std::tie(other.last_arc, other.has_entered, other.in_ban);
    }
  };

  [[nodiscard]] std::span<const Edge> arcs_from(std::uint32_t vertex) const;
  [[nodiscard]] double turn_cost(const Edge& arc, const Edge& next) const;
  /// Empty where the rules forbid it.
  [[nodiscard]] std::optional<Trail> extended(const Trail& trail, const Edge& next) const;

  Graph graph_;
  const TurnRules& rules_;
  std::vector<std::set<std::uint32_t>> neighbours_;
  std::set<Path> starts_of_bans_;
};

}  // namespace keyportal::verifying
