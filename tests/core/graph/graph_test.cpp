// Graphs, their ids, and generated terrains.
#include <cmath>
#include <keyportal/errors.hpp>
#include <keyportal/generate.hpp>
#include <keyportal/graph.hpp>
#include <map>
#include <random>

#include "tests/support/catch.hpp"

namespace keyportal {
namespace {

std::vector<Edge> edges_of(const Graph& graph) {
  return {graph.edges().begin(), graph.edges().end()};
}

std::vector<Edge> merged_by_map(const std::vector<Edge>& edges) {
  std::map<std::pair<std::uint32_t, std::uint32_t>, double> shortest;
  for (const Edge& edge : edges) {
    if (edge.u == edge.v) continue;
    double& length = shortest.try_emplace(std::minmax(edge.u, edge.v), edge.length).first->second;
    length = std::min(length, edge.length);
  }
  std::vector<Edge> merged;
  merged.reserve(shortest.size());
  for (const auto& [ends, length] : shortest) merged.push_back({ends.first, ends.second, length});
  return merged;
}

TEST_CASE("Merging agrees with a map, however many vertices the edges are spread over") {
  std::mt19937 random(1);
  for (const std::uint32_t vertices : {1U, 5U, 256U, 257U, 70'000U, 20'000'000U, UINT32_MAX}) {
    for (const std::size_t count : {0, 1, 40, 3000}) {
      std::vector<Edge> edges(count);
      for (Edge& edge : edges) {
        edge = {std::uint32_t(random() % vertices), std::uint32_t(random() % vertices),
                double(random() % 9)};
      }
      CAPTURE(vertices, count);
      CHECK(edges_of(Graph(vertices, edges)) == merged_by_map(edges));
    }
  }
}

TEST_CASE("A hub of degree 100,000 keeps every edge") {
  std::vector<Edge> edges;
  for (std::uint32_t leaf = 100'000; leaf > 0; --leaf) edges.push_back({leaf, 0, 1});
  const Graph star(100'001, edges);
  CHECK(star.edges().size() == 100'000);
  CHECK(star.edges().back() == Edge{0, 100'000, 1});
}

TEST_CASE("The report counts what was merged and dropped") {
  GraphParts parts{
      .ids = VertexIds::range(5),
      .edges = {{0, 1, 4}, {1, 0, 4}, {0, 1, 9}, {1, 2, 3}, {2, 1, 2}, {3, 2, -0.0}, {4, 4, 1}}};
  CHECK(Graph(parts).report().parallel_edges == 3);
  CHECK(Graph(parts).report().one_way_arcs == 0);

  parts.directed = true;
  const Graph graph(parts);
  CHECK(edges_of(graph) == std::vector<Edge>{{0, 1, 4}, {1, 2, 2}, {2, 3, 0}});
  CHECK_FALSE(std::signbit(graph.edges()[2].length));
  const GraphReport& report = graph.report();
  CHECK(std::vector{report.one_way_arcs, report.unequal_opposite_arcs, report.parallel_edges,
                    report.loops, report.zero_lengths} == std::vector<std::uint64_t>(5, 1));

  parts.strict = true;
  CHECK_THROWS_WITH(Graph(parts),
                    "the arc from 1 to 2 has length 3 but its opposite has 2, and strict reading "
                    "refuses asymmetric input; --directed keeps directions");
}

TEST_CASE("Bad edges and coordinates are refused, and a closed edge is kept") {
  for (const Edge edge :
       {Edge{0, 2, 1}, Edge{0, 1, -1}, Edge{0, 1, NAN}, Edge{0, 1, 1e291}, Edge{0, 1, -HUGE_VAL}}) {
    CHECK_THROWS_AS(Graph(2, std::vector{edge}), InputError);
  }
  for (const Coordinates& points :
       {Coordinates{1, {0}}, Coordinates{2, {0}}, Coordinates{2, {0, NAN}}}) {
    CHECK_THROWS_AS(Graph({.ids = VertexIds::range(1), .coordinates = points}), InputError);
  }
  CHECK(Graph(2, std::vector{Edge{0, 1, HUGE_VAL}}).edges().size() == 1);
}

TEST_CASE("Every kind of id is found as it was written, and only so") {
  const std::vector<VertexIds> kinds{
      VertexIds::range(3, 6), VertexIds::integers({INT64_MIN, 7, 9007199254740993}),
      VertexIds::integers({INT64_MAX, 7, -1}), VertexIds::text({"São Paulo", "7", ""})};
  for (const VertexIds& ids : kinds) {
    for (std::uint32_t index = 0; index < 3; ++index)
      CHECK(ids.find(ids.name({index})) == Vertex{index});
    CHECK(ids.find(7) == Vertex{1});
    for (const char* other : {"007", "+7", "7.0", " 7", "5", "9", "9007199254740992", "-0"})
      CHECK_FALSE(ids.find(other));
    CHECK_THROWS_AS(ids.name({3}), UnknownVertexError);
  }
  CHECK_FALSE(kinds.back().number({1}));
  CHECK_FALSE(VertexIds().find(0));
  CHECK_THROWS_AS(VertexIds::integers({1, 2, 2}), InputError);
  CHECK_THROWS_AS(VertexIds::text({"a", "b", "a"}), InputError);
  CHECK_THROWS_AS(VertexIds::range(2, INT64_MAX), InputError);
}

TEST_CASE("A terrain is a triangulated grid with Euclidean lengths, fixed by its seed") {
  const Graph terrain = generate_terrain({.rows = 7, .columns = 9}, 3);
  CHECK(terrain.vertex_count() == 63);
  CHECK(terrain.edges().size() == 7 * 8 + 6 * 9 + 6 * 8);
  for (const Edge& edge : terrain.edges()) {
    const double* a = &terrain.coordinates().values[3 * edge.u];
    const double* b = &terrain.coordinates().values[3 * edge.v];
    REQUIRE(edge.length == Approx(std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2])));
    REQUIRE(std::hypot(a[0] - b[0], a[1] - b[1]) < 15);
  }
  CHECK(edges_of(terrain) == edges_of(generate_terrain({7, 9}, 3)));
  CHECK(edges_of(terrain) != edges_of(generate_terrain({7, 9}, 4)));
}

TEST_CASE("A terrain has exactly the vertices asked for, each joined to an earlier one") {
  for (std::uint32_t vertices = 1; vertices < 40; ++vertices) {
    const Graph terrain = generate_terrain(vertices);
    std::vector<bool> joined(terrain.vertex_count());
    for (const Edge& edge : terrain.edges()) joined[edge.v] = true;
    CHECK(terrain.vertex_count() == vertices);
    CHECK(std::count(joined.begin(), joined.end(), false) == 1);
  }
  CHECK_THROWS_AS(generate_terrain(0), UsageError);
  CHECK_THROWS_AS(generate_terrain({70'000, 70'000}), UsageError);
}

}  // namespace
}  // namespace keyportal
