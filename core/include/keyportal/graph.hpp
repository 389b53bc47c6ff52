// A graph with non-negative lengths, undirected unless it is asked to keep directions.
#pragma once

#include <cstdint>
#include <keyportal/ids.hpp>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace keyportal {

/// An edge between two vertex indexes, or an arc from u to v. An infinite length closes it.
struct Edge {
  std::uint32_t u = 0;
  std::uint32_t v = 0;
  double length = 1;

  friend bool operator==(const Edge&, const Edge&) = default;
};

/// Where the vertices are. Coordinates never change a distance's guarantee.
struct Coordinates {
  /// 0 for none, 2 or 3.
  std::uint32_t dimensions = 0;
  /// `dimensions` finite values for each vertex in turn.
  std::vector<double> values{};
  /// The first two values are longitude and latitude, in degrees.
  bool geographic = false;
};

/// What the lengths measure: any distance, or seconds.
enum class Cost : std::uint8_t { distance, time };

/// The course that an edge takes, where that is not straight.
struct Curve {
  /// A place in GraphParts::edges.
  std::size_t edge = 0;
  /// x and y of each point of the line, from either end to the other.
  std::vector<double> points{};
};

/// No distance depends on it. Of parallel edges, the kind that stands first here holds.
enum class EdgeKind : std::uint8_t {
  ordinary,
  /// Such as a tunnel, a ferry or a motorway: no point lands on it unless it is asked to.
  no_address,
  /// It joins two vertices that stand for one place. No point lands on it either, and it stays
  /// open when new lengths come as a whole graph that lacks it.
  join,
};

/// Going on from one arc to the next, by three vertex indexes. An infinite cost bans it.
struct Turn {
  std::uint32_t from = 0;
  std::uint32_t via = 0;
  std::uint32_t to = 0;
  double cost = 0;
};

/// What a route through a directed graph pays beside its arcs, and what it may not do.
struct Turns {
  /// Costs of the same turn add up. Any other turn is free, except that a route turns round only at
  /// a dead end, or at a vertex with three or more neighbours.
  std::vector<Turn> costs{};
  /// No route passes these vertices in this order. Each path has three or more.
  std::vector<std::vector<std::uint32_t>> banned_paths{};
};

/// What was merged, dropped or assumed on the way from the input to the graph.
struct GraphReport {
  std::uint64_t one_way_arcs = 0;
  std::uint64_t unequal_opposite_arcs = 0;
  std::uint64_t parallel_edges = 0;
  std::uint64_t loops = 0;
  std::uint64_t zero_lengths = 0;
  /// Whole sentences from the reader, such as the columns that it took.
  std::vector<std::string> notes{};
};

/// Everything that a graph can be made from.
struct GraphParts {
  VertexIds ids{};
  std::vector<Edge> edges{};
  Coordinates coordinates{};
  /// The edges are arcs: an opposite pair is one edge, and a lone arc is reported as one-way.
  bool directed = false;
  /// Refuse one-way arcs and unequal opposite arcs.
  bool strict = false;
  std::vector<std::string> notes{};
  /// Make a directed graph. Unless `directed` is set too, each edge is an arc in both directions.
  /// Nothing is then left for `strict` to refuse.
  bool keep_directions = false;
  Cost cost = Cost::distance;
  /// They need coordinates, and one that lies far from its ends is dropped with a note. Points can
  /// still land on a curved loop or parallel edge.
  std::vector<Curve> curves{};
  /// The most threads that merge the edges of a large graph; 0 takes what the process may use.
  unsigned threads = 0;
  /// Of each edge in turn. Those past its end are ordinary.
  std::vector<EdgeKind> kinds{};
  /// The third coordinate is a height in metres that tells levels apart, as in a building.
  /// Otherwise a geographic graph is seen from above.
  bool levels = false;
};

/// A cheap, shared, immutable handle. The shortest parallel edge wins, and loops go.
class Graph {
 public:
  /// Sums of up to 2^32 lengths this long stay finite.
  static constexpr double max_length = 1e290;

  /// No vertices.
  Graph();
  /// Ids are the indexes. Throws InputError for a bad length or an index out of range.
  Graph(std::uint32_t vertex_count, std::span<const Edge> edges);
  explicit Graph(GraphParts parts);

  /// The same graph with these turns, on top of any that it has. Its distances are those of routes
  /// that obey them. Throws UsageError unless it is directed, and InputError for a bad cost or an
  /// arc that it lacks.
  [[nodiscard]] Graph with_turns(const Turns& turns) const;

  [[nodiscard]] std::uint32_t vertex_count() const noexcept;
  [[nodiscard]] bool directed() const noexcept;
  [[nodiscard]] bool has_turns() const noexcept;
  [[nodiscard]] Cost cost() const noexcept;
  /// Each edge once, with u < v, or each arc of a directed graph. Sorted by u and then v.
  [[nodiscard]] std::span<const Edge> edges() const noexcept;
  [[nodiscard]] const VertexIds& ids() const noexcept;
  [[nodiscard]] const Coordinates& coordinates() const noexcept;
  [[nodiscard]] const GraphReport& report() const noexcept;

 private:
  friend struct GraphAccess;
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace keyportal
