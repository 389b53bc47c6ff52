// What a default build stores and holds, and how soon it knows.
#include <keyportal/keyportal.hpp>
#include <set>

#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::testing {
namespace {

template <class Change>
Graph with_lengths(const Graph& graph, const Change& change) {
  GraphParts parts{graph.ids(), {graph.edges().begin(), graph.edges().end()}, graph.coordinates()};
  for (Edge& edge : parts.edges) edge.length = change(edge);
  return Graph(std::move(parts));
}

TEST_CASE("Vertices along the streets take a fraction of a junction's bytes") {
  const Graph grid = grid_graph(50, 50);
  std::vector<Edge> edges;
  std::uint32_t count = grid.vertex_count();
  for (const Edge& edge : grid.edges()) {
    edges.insert(edges.end(), {{edge.u, count}, {count, count + 1}, {count + 1, edge.v}});
    count += 2;
  }
  const double junctions = build(without_coordinates(grid), {.epsilon = 0}).info().bytes;
  const Oracle oracle = build(Graph(count, edges), {.epsilon = 0});
  const double each_more = (oracle.info().bytes - junctions) / (count - grid.vertex_count());
  CHECK(each_more < junctions / grid.vertex_count() / 8);
  CHECK(oracle.roles(0)[51].portal);
  CHECK_FALSE(oracle.roles(0)[count - 1].portal);
  CHECK(verify(oracle, {.sources = 10}).violations == 0);
}

TEST_CASE("An oracle says which layout its plan chose") {
  const Graph streets = street_graph(500, 1);
  CHECK(build(streets).info().layout == "exit-labels");
  CHECK(build(grid_graph(20, 20)).info().layout == "labels");
  CHECK(build(streets, {.eta = 1}).info().layout == "covers");
  CHECK(build(streets, {.method = Method::additive}).info().layout == "covers");
  CHECK(build(streets, {.method = Method::thorup}).info().layout == "connections");
}

TEST_CASE("Exact entries take four bytes while lengths are whole and their sums fit") {
  for (const Graph& shape : {grid_graph(18, 18), street_graph(330, 1)}) {
    const auto exact = [&](double unit) {
      const Graph graph =
          with_lengths(shape, [&](const Edge& edge) { return unit * (1 + edge.v % 3); });
      const Oracle oracle = build(graph, {.epsilon = 0});
      const AllPairs truth(graph);
      std::size_t wrong = 0;
      for (std::uint32_t pair = 0; pair < 320 * 320; ++pair) {
        wrong += oracle.distance({pair / 320}, {pair % 320}) != truth(pair / 320, pair % 320);
      }
      CHECK(wrong == 0);
      return oracle.info().bytes;
    };
    const double doubles = exact(0.5);
    CHECK(exact(1) < 0.7 * doubles);
    // Past 2^24, where floats end, up to past 2^32.
    CHECK(exact(1'000'001) < 0.7 * doubles);
    for (const double unit : {20'000'001, 40'000'001, 80'000'001})
      CHECK(exact(unit) < 1.1 * doubles);
    CHECK(exact(400'000'001) > 0.9 * doubles);
  }
}

TEST_CASE("A build of several scales holds its rows once", "[slow]") {
  BuildReport report;
  const Oracle oracle = build(generate_terrain(200'000), {.threads = 1, .report = &report});
  CHECK(oracle.info().scales > 1);
  CHECK(report.peak_bytes < 1.75 * oracle.info().bytes);
}

TEST_CASE("An oracle that cannot fit is refused from its shape, with about what it needs") {
  const Graph terrain = generate_terrain(12'000);
  BuildReport report;
  const Oracle oracle = build(terrain, {.epsilon = 0, .threads = 1, .report = &report});
  std::set<std::string> stages;
  std::string message;
  try {
    build(terrain, {.epsilon = 0,
                    .threads = 1,
                    .memory_limit = oracle.info().bytes,
                    .progress = [&](const Progress& now) { stages.emplace(now.stage); }});
  } catch (const MemoryLimitError& error) {
    message = error.what();
  }
  CHECK(stages.contains("subdivide"));
  CHECK_FALSE(stages.contains("shortcuts"));
  REQUIRE_THAT(message, Catch::Matchers::Matches(".*its shortcuts: that takes [0-9.]+ MiB.*"));
  const double needed = std::stod(message.substr(message.find("takes ") + 6)) * (1 << 20);
  CHECK(needed < report.peak_bytes);
  CHECK(needed > oracle.info().bytes);
}

TEST_CASE("Progress goes on inside the products of one huge separator", "[slow]") {
  // The root's separator has a third of the vertices, and most of the time goes into its products.
  std::vector<double> fractions;
  const auto note = [&](const Progress& now) {
    if (now.stage == "eliminate") fractions.push_back(now.fraction);
  };
  build(random_graph(4000, 12'000, 1), {.threads = 1, .progress = note});
  REQUIRE(fractions.size() > 10);
  for (std::size_t i = 1; i < fractions.size(); ++i) CHECK(fractions[i] - fractions[i - 1] < 0.03);
  CHECK(fractions.back() - fractions.front() > 0.1);
}

}  // namespace
}  // namespace keyportal::testing
