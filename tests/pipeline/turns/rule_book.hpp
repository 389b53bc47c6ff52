// Seeded graphs with turns, and their true distances by a search that shares nothing with the
// library: its state is simply the last few vertices of a route.
#pragma once

#include <keyportal/keyportal.hpp>
#include <map>
#include <set>

namespace keyportal::testing {

struct RuleBook {
  using Path = std::vector<std::uint32_t>;
  using Arc = std::pair<std::uint32_t, std::uint32_t>;

  /// The seed also decides the kind of graph, and how many turns have rules, from none to all.
  static RuleBook random(std::uint32_t seed, std::uint32_t vertices);

  [[nodiscard]] Graph graph() const;
  /// Some vertices, and points on edges, of which several share one.
  [[nodiscard]] std::vector<Location> some_places(std::size_t count) const;

  /// Of a path of vertices, with its turns; infinity if it breaks a rule.
  [[nodiscard]] double length_of(const Path& path) const;
  /// To each of the targets.
  [[nodiscard]] std::vector<double> distances(const Location& source,
                                              std::span<const Location> targets) const;

  std::uint32_t vertex_count = 0;
  Coordinates coordinates;
  std::map<Arc, double> lengths;
  std::vector<std::set<std::uint32_t>> neighbours;
  std::map<Path, double> costs;
  std::set<Path> bans;
  std::set<Arc> local;

 private:
  struct Trail {
    Path last;
    /// 0 on local arcs from the start, 1 on others, 2 on local arcs after those.
    int phase = 0;

    bool operator<(const Trail& other) const {
      return std::tie(last, phase) < std::tie(other.last, other.phase);
    }
  };

  /// Extends the trail, and returns the cost of the turn.
  double step(Trail& trail, std::uint32_t next) const;
  [[nodiscard]] double length(std::uint32_t u, std::uint32_t v) const;
};

}  // namespace keyportal::testing
