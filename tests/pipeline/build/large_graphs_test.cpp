// All pairs of graphs that are just large enough for a build to choose centres and key lines.
#include <keyportal/build.hpp>
#include <random>

#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::testing {
namespace {

constexpr std::uint32_t lattice_side = 65;

/// Joins the points of a square lattice that are at most `reach` apart, with detours of up to a
/// half. A longer reach makes longer separators on as few vertices.
GraphParts lattice(double reach) {
  std::mt19937 random(1);
  GraphParts parts{.ids = VertexIds::range(lattice_side * lattice_side),
                   .coordinates = grid_graph(lattice_side, lattice_side).coordinates()};
  const auto at = [&](std::size_t v, int axis) { return parts.coordinates.values[2 * v + axis]; };
  for (std::uint32_t u = 0; u < parts.ids.size(); ++u) {
    for (std::uint32_t v = u - std::min(u, 4 * lattice_side); v < u; ++v) {
      const double straight = std::hypot(at(u, 0) - at(v, 0), at(u, 1) - at(v, 1));
      if (straight <= reach) parts.edges.push_back({u, v, straight * (1 + random() % 500 / 999.0)});
    }
  }
  return parts;
}

/// Adds bends to edges and dead ends to vertices, which a build cuts off as twigs.
GraphParts with_twigs(GraphParts parts) {
  std::mt19937 random(2);
  const std::uint32_t end = parts.ids.size() * 5 / 4;
  std::vector<double>& points = parts.coordinates.values;
  for (std::uint32_t v = parts.ids.size(); v < end; ++v) {
    Edge& edge = parts.edges[parts.edges.size() - 1 - random() % (v % 2 == 0 ? 3 : v)];
    const std::size_t near = edge.v;
    points.insert(points.end(), {points[2 * near] + 0.01, points[2 * near + 1]});
    const std::uint32_t from = random() % 2 == 0 ? edge.v : std::exchange(edge.v, v);
    parts.edges.push_back({from, v, 0.1 * (random() % 8)});
  }
  parts.ids = VertexIds::range(end);
  return parts;
}

/// `classes` counts the centres, and the classes of any key lines.
bool has_centres(const OracleInfo& info) { return info.classes > 0 && info.key_portal_tables == 0; }

/// Checks all pairs, and returns what the build chose.
OracleInfo checked_build(const Graph& graph, const AllPairs& truth, const BuildOptions& options) {
  const Oracle oracle = build(graph, options);
  INFO("epsilon " << options.epsilon << ", eta " << options.eta.value_or(0));
  CHECK(truth.first_fault(oracle) == no_fault);
  return oracle.info();
}

TEST_CASE("All pairs of a thick lattice, with centres, scales and key lines", "[slow]") {
  GraphParts parts = with_twigs(lattice(3));
  for (Edge& edge : parts.edges) edge.length = std::round(1000 * edge.length);
  const Graph graph(std::move(parts));
  const AllPairs truth(graph);
  const OracleInfo coarse = checked_build(graph, truth, {.epsilon = 1});
  CHECK((has_centres(coarse) && coarse.scales > 1));
  // Entries of two bytes, of four, and of two in the paper's oracle.
  for (const BuildOptions& options :
       std::vector<BuildOptions>{{.epsilon = 0.03}, {.epsilon = 0}, {.epsilon = 0.1, .eta = 1}}) {
    CHECK(checked_build(graph, truth, options).key_portal_tables > 0);
  }
}

TEST_CASE("All pairs of streets, with centres before exit labels, and exact key lines", "[slow]") {
  const Graph graph(with_twigs(lattice(1)));
  const AllPairs truth(graph);
  const OracleInfo coarse = checked_build(graph, truth, {.epsilon = 0.3});
  CHECK((has_centres(coarse) && coarse.layout == "exit-labels"));
  CHECK(checked_build(graph, truth, {.epsilon = 0}).key_portal_tables > 0);
}

TEST_CASE("All pairs of a directed lattice, with centres and scales", "[slow]") {
  const Graph graph = with_directions(Graph(with_twigs(lattice(2.3))), Directions::some_one_way, 1);
  const OracleInfo info = checked_build(graph, AllPairs(graph), {.epsilon = 1});
  CHECK((has_centres(info) && info.scales > 1));
}

}  // namespace
}  // namespace keyportal::testing
