#include <hwy/targets.h>

#include <keyportal/build.hpp>
#include <keyportal/errors.hpp>
#include <keyportal/generate.hpp>
#include <keyportal/verify.hpp>
#include <limits>

#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::testing {
namespace {

std::size_t fingerprint(const Oracle& oracle) {
  const ScratchFolder folder;
  oracle.save(folder / "oracle.kpo");
  return std::hash<std::string>()(read_file(folder / "oracle.kpo"));
}

/// Between them: entries of every width, twigs, both kinds of lane, of sweep and of
/// table.
std::vector<std::pair<Graph, BuildOptions>> varied_builds() {
  const Graph terrain = generate_terrain(1500);
  return {{generate_terrain(6000), {.epsilon = 0.4}},
          {terrain, {.epsilon = 0.01}},
          {terrain, {.epsilon = 0.001}},
          {terrain, {.epsilon = 0}},
          {street_graph(3000, 1), {}},
          {street_graph(1500, 2), {.epsilon = 0.01}},
          {street_graph(1500, 3), {.epsilon = 0}},
          {without_coordinates(terrain), {.method = Method::thorup}},
          {terrain, {.method = Method::additive}},
          {grid_graph(8, 150, true), {.epsilon = 0.5, .eta = 1}},
          {generate_terrain(3000), {.epsilon = 0.5, .eta = 1, .sweeps = Sweeps::dijkstra}},
          {terrain, {.epsilon = 0.01, .eta = 1, .sweeps = Sweeps::dijkstra}},
          {generate_terrain(300), {.epsilon = 0, .eta = 1, .sweeps = Sweeps::dijkstra}},
          {random_graph(600, 400, 2), {.epsilon = 0}},
          {random_graph(260, 1500, 1), {.eta = 1}}};
}

TEST_CASE("One, two and eight threads give the same bytes") {
  for (auto [graph, options] : varied_builds()) {
    options.threads = 1;
    const std::size_t expected = fingerprint(build(graph, options));
    for (const unsigned threads : {2, 8}) {
      options.threads = threads;
      CHECK(fingerprint(build(graph, options)) == expected);
    }
  }
}

TEST_CASE("Work that is split inside large nodes gives the same bytes too", "[slow]") {
  for (auto [vertices, options] : std::vector<std::pair<std::uint32_t, BuildOptions>>{
           {90'000, {}},
           {30'000, {.epsilon = 0.01}},
           {20'000, {.eta = 1, .sweeps = Sweeps::dijkstra}}}) {
    const Graph terrain = generate_terrain(vertices);
    options.threads = 1;
    const std::size_t expected = fingerprint(build(terrain, options));
    options.threads = 8;
    CHECK(fingerprint(build(terrain, options)) == expected);
  }
}

TEST_CASE("Junctions and clumps give the same bytes on any threads, and in a rebuild", "[slow]") {
  const Graph streets = street_graph(120'000, 1);
  for (const Graph& graph : {streets, without_coordinates(streets)}) {
    const Oracle oracle = build(graph, {.threads = 1});
    CHECK(oracle.info().classes > 0);
    CHECK(verify(oracle, {.sources = 6}).violations == 0);
    CHECK(fingerprint(build(graph, {.threads = 8})) == fingerprint(oracle));
    std::vector<Edge> changes;
    for (std::size_t i = 0; i < graph.edges().size(); i += 9) {
      changes.push_back(
          {graph.edges()[i].u, graph.edges()[i].v, i % 4 == 0 ? HUGE_VAL : 0.5 * (i % 5)});
    }
    const Oracle next = rebuild(oracle, changes, {.threads = 3});
    CHECK(verify(next, {.sources = 6}).violations == 0);
    CHECK(fingerprint(next) == fingerprint(build(next.graph())));
  }
}

std::vector<double> some_answers(const Oracle& oracle) {
  std::vector<Vertex> sources;
  std::vector<Vertex> targets;
  const std::uint32_t count = oracle.info().vertices;
  for (std::uint32_t i = 0; i < 3000; ++i) {
    sources.push_back({i * 31 % count});
    targets.push_back({(i * 31 + i * i % 997) % count});
  }
  std::vector<double> answers(sources.size());
  oracle.distances(sources, targets, answers);
  return answers;
}

TEST_CASE("Every instruction set, scalar included, gives the same bytes and answers") {
  const std::int64_t supported = hwy::SupportedTargets();
  constexpr std::int64_t scalar = HWY_SCALAR | HWY_EMU128;
  for (const auto& [graph, options] : varied_builds()) {
    const Oracle expected = build(graph, options);
    for (const std::int64_t targets : std::initializer_list<std::int64_t>{HWY_AVX2, HWY_SSE4, 0}) {
      hwy::SetSupportedTargetsForTest((targets & supported) | scalar);
      const Oracle oracle = build(graph, options);
      CHECK(fingerprint(oracle) == fingerprint(expected));
      CHECK((some_answers(oracle) == some_answers(expected)));
      hwy::SetSupportedTargetsForTest(0);
    }
  }
}

TEST_CASE("A rebuild gives the bytes of a fresh build, round after round") {
  const Graph terrain = generate_terrain(2500);
  Oracle oracle = build(terrain, {.epsilon = 0.5});
  for (std::uint32_t round = 0; round < 4; ++round) {
    std::vector<Edge> changes;
    for (std::size_t i = round % 2; i < terrain.edges().size(); i += 7) {
      const Edge edge = terrain.edges()[i];
      const std::array lengths{0.0, 3 * edge.length, edge.length / 5, HUGE_VAL};
      changes.push_back({edge.v, edge.u, lengths[(i + round) % 4]});
    }
    oracle = rebuild(oracle, changes);
    CHECK(oracle.info().epsilon == 0.5);
    CHECK(fingerprint(oracle) == fingerprint(build(oracle.graph(), {.epsilon = 0.5})));
  }
}

TEST_CASE("A rebuild from the file alone closes and reopens edges under the guarantee") {
  const ScratchFolder folder;
  const Graph strip = grid_graph(2, 40);
  for (const BuildOptions& options : std::vector<BuildOptions>{
           {}, {.eta = 2}, {.method = Method::thorup}, {.method = Method::additive}}) {
    build(strip, options).save(folder / "a.kpo");
    for (const double length : {HUGE_VAL, 2.5}) {
      const std::array<Edge, 2> bridge{{{19, 20, length}, {59, 60, length}}};
      rebuild(Oracle::open(folder / "a.kpo"), bridge).save(folder / "a.kpo");
      const Oracle oracle = Oracle::open(folder / "a.kpo");
      CHECK(oracle.info().components == (length == HUGE_VAL ? 2 : 1));
      CHECK(oracle.info().method == options.method);
      CHECK(oracle.info().eta == options.eta);
      CHECK(AllPairs(oracle.graph())(19, 20) == length);
      CHECK(AllPairs(oracle.graph()).first_fault(oracle) == no_fault);
    }
  }
}

TEST_CASE("A rebuild takes the sweeps that the file records, unless it is given others") {
  const ScratchFolder folder;
  const Graph terrain = generate_terrain(1500);
  const std::array<Edge, 1> change{{{terrain.edges()[0].u, terrain.edges()[0].v, 7}}};
  for (const Method method : {Method::gu_xu, Method::additive}) {
    BuildOptions options{.epsilon = 0.5, .method = method, .eta = 1, .sweeps = Sweeps::dijkstra};
    build(terrain, options).save(folder / "a.kpo");
    const Oracle opened = Oracle::open(folder / "a.kpo");
    CHECK(opened.info().sweeps == Sweeps::dijkstra);
    BuildReport report;
    const Oracle next = rebuild(opened, change, {.report = &report});
    CHECK((report.sweeps.dijkstra > 0 && report.sweeps.products == 0));
    CHECK(fingerprint(next) == fingerprint(build(next.graph(), options)));
    options.sweeps = Sweeps::products;
    CHECK(fingerprint(rebuild(opened, change, options)) ==
          fingerprint(build(next.graph(), options)));
  }
  CHECK(fingerprint(build(terrain, {.sweeps = Sweeps::products})) == fingerprint(build(terrain)));
}

TEST_CASE("A rebuild refuses an unknown edge and a negative length") {
  const Oracle oracle = build(grid_graph(3, 3));
  CHECK_THROWS_WITH(rebuild(oracle, std::array<Edge, 1>{{{0, 8, 1}}}),
                    "the graph has no edge between 0 and 8");
  CHECK_THROWS_AS(rebuild(oracle, std::array<Edge, 1>{{{0, 99, 1}}}), UnknownVertexError);
  CHECK_THROWS_AS(rebuild(oracle, std::array<Edge, 1>{{{0, 1, -1}}}), InputError);
}

}  // namespace
}  // namespace keyportal::testing
