// Directed graphs through the whole pipeline.
#include <keyportal/keyportal.hpp>

#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::testing {
namespace {

TEST_CASE("Directed builds keep the guarantee on all pairs, and count strong components") {
  for (std::uint32_t kind = 0; kind < kinds_of_directions; ++kind) {
    for (const Sample& sample : sample_graphs(kind + 1, 64)) {
      const Graph graph = with_directions(sample.graph, static_cast<Directions>(kind), kind);
      const AllPairs truth(graph);
      for (const double epsilon : {1.0, 0.1, 0.001, 0.0}) {
        INFO(sample.name << ", directions " << kind << ", epsilon " << epsilon);
        const Oracle oracle = build(graph, {.epsilon = epsilon, .threads = 1});
        REQUIRE(truth.first_fault(oracle) == no_fault);
        REQUIRE(oracle.info().components == truth.components());
      }
    }
  }
}

TEST_CASE("A large directed mesh takes several scales and a table of centres by itself") {
  for (const Directions kind : {Directions::unequal, Directions::some_one_way, Directions::steep}) {
    const Graph graph = with_directions(generate_terrain(16'000), kind, 1);
    const Oracle oracle = build(graph, {.epsilon = 0.5, .threads = 3});
    CHECK(oracle.info().scales > 1);
    CHECK((oracle.info().classes > 0 || kind == Directions::steep));
    CHECK(verify(oracle, {.sources = 10}).violations == 0);
    CHECK((saved_bytes(oracle) == saved_bytes(build(graph, {.epsilon = 0.5, .threads = 1}))));
  }
}

TEST_CASE("A saved directed oracle takes new lengths for single arcs, as a fresh build would") {
  const Graph graph = with_directions(street_graph(400, 1), Directions::some_one_way, 1);
  const ScratchFolder folder;
  build(graph).save(folder / "streets.kpo");
  const Oracle opened = Oracle::open(folder / "streets.kpo");
  CHECK(opened.info().directed);
  CHECK(std::ranges::equal(opened.graph().edges(), graph.edges()));

  GraphParts parts{
      graph.ids(), {graph.edges().begin(), graph.edges().end()}, graph.coordinates(), true};
  parts.keep_directions = true;
  std::vector<Edge> changes;
  for (std::size_t i = 0; i < parts.edges.size(); i += 7) {
    parts.edges[i].length = i % 3 == 0 ? HUGE_VAL : 5;
    changes.push_back(parts.edges[i]);
  }
  const Oracle rebuilt = rebuild(opened, changes);
  CHECK(AllPairs(Graph(parts)).first_fault(rebuilt) == no_fault);
  CHECK((saved_bytes(rebuilt) == saved_bytes(build(Graph(parts)))));
}

TEST_CASE("Other methods refuse directions, and a rebuild an arc that is not there") {
  const Graph graph = with_directions(grid_graph(2, 2), Directions::acyclic, 1);
  for (const BuildOptions& options : std::vector<BuildOptions>{
           {.eta = 1}, {.method = Method::thorup}, {.method = Method::additive}})
    CHECK_THROWS_AS(build(graph, options), UsageError);
  CHECK_THROWS_WITH(rebuild(build(graph), std::vector<Edge>{{1, 0, 2}}),
                    Catch::Contains("only the opposite one"));
}

}  // namespace
}  // namespace keyportal::testing
