// Routes keep the guarantee under any guide that keeps it, however unhelpful.
#include <algorithm>
#include <cmath>
#include <keyportal/build.hpp>
#include <keyportal/errors.hpp>
#include <keyportal/generate.hpp>
#include <random>
#include <set>

#include "core/src/questions/guided_search.hpp"
#include "core/src/verify/dijkstra.hpp"
#include "tests/support/catch.hpp"

namespace keyportal {
namespace {

constexpr double inf = std::numeric_limits<double>::infinity();

/// A terrain with random lengths, of which some are zero and some closed.
Graph rough_terrain(std::mt19937& random) {
  const Graph terrain = generate_terrain(200);
  std::vector<Edge> edges(terrain.edges().begin(), terrain.edges().end());
  for (Edge& edge : edges) {
    const unsigned kind = random() % 10;
    edge.length = kind == 0 ? 0 : kind < 4 ? inf : 1.0 + random() % 30;
  }
  return {terrain.vertex_count(), edges};
}

std::vector<double> exact_distances(const Graph& graph, Vertex source) {
  std::vector<double> distances(graph.vertex_count(), inf);
  for (const auto& [vertex, distance] : verifying::Dijkstra(graph).settle(source.index)) {
    distances[vertex] = distance;
  }
  return distances;
}

/// The length of a simple path from source to target; otherwise infinity.
double walk(const Graph& graph, const Route& route, Vertex source, Vertex target) {
  if (route.vertices.empty() || route.vertices.front() != source ||
      route.vertices.back() != target) {
    return inf;
  }
  std::set<std::uint32_t> seen{source.index};
  double length = 0;
  for (std::size_t i = 1; i < route.vertices.size(); ++i) {
    const std::pair<std::uint32_t, std::uint32_t> ends =
        std::minmax(route.vertices[i - 1].index, route.vertices[i].index);
    const auto edge = std::find_if(graph.edges().begin(), graph.edges().end(),
                                   [&](const Edge& e) { return std::pair(e.u, e.v) == ends; });
    if (edge == graph.edges().end() || !seen.insert(route.vertices[i].index).second) return inf;
    length += edge->length;
  }
  return length;
}

}  // namespace

TEST_CASE("A guide that jumps between its two bounds still gives a route within the guarantee") {
  std::mt19937 random(GENERATE(range(1, 15)));
  const unsigned rounds = GENERATE(0U, 1U, 16U);
  const bool additive = GENERATE(false, true);
  const Graph graph = rough_terrain(random);
  const Vertex target{100};
  const std::vector<double> exact = exact_distances(graph, target);
  const auto most = [&](std::uint32_t v) { return additive ? exact[v] + 20 : 1.25 * exact[v]; };
  std::vector<double> guide = exact;
  for (std::uint32_t v = 0; v < guide.size(); ++v) {
    if (v != target.index && random() % 2 == 0) guide[v] = most(v);
  }
  for (std::uint32_t source = 0; source < guide.size(); ++source) {
    const Route route = search::guided_route(
                            graph, {{{source, 0}}}, {{{target.index, 0}}},
                            [&](std::uint32_t v) { return guide[v]; }, rounds)
                            .route;
    REQUIRE(route.length == walk(graph, route, {source}, target));
    REQUIRE(route.length <= most(source));
    REQUIRE(route.vertices.empty() == std::isinf(exact[source]));
  }
}

TEST_CASE("A router keeps the guarantee of its oracle") {
  std::mt19937 random(5);
  const Graph graph = rough_terrain(random);
  const double epsilon = GENERATE(0.0, 0.5);
  const Router router(build(graph, {.epsilon = epsilon}));
  const std::vector<double> exact = exact_distances(graph, {100});
  for (std::uint32_t target = 0; target < exact.size(); ++target) {
    const Route route = router.route({100}, {target});
    REQUIRE(route.length == walk(graph, route, {100}, {target}));
    REQUIRE(route.length <= (1 + epsilon) * exact[target]);
  }
  CHECK_THROWS_AS(router.route({0}, {200}), UnknownVertexError);
  CHECK_THROWS_AS(router.route({200}, {0}), UnknownVertexError);
}

TEST_CASE("A good guide keeps the search near the route") {
  const Graph graph = generate_terrain(10'000);
  const std::vector<double> exact = exact_distances(graph, {9'999});
  std::size_t asked = 0;
  const Route route = search::guided_route(graph, {{{0, 0}}}, {{{9'999, 0}}}, [&](auto v) {
                        ++asked;
                        return 1.01 * exact[v];
                      }).route;
  CHECK(asked < 7 * route.vertices.size());
}

}  // namespace keyportal
