// Directed graphs against all pairs, with forced scales and tables of centres.
#include "tests/stages/assembly.hpp"
#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::stages {
namespace {

using testing::Directions;

/// Of the oracles that were checked.
struct DirectedReach {
  std::size_t graphs = 0;
  std::size_t many_components = 0;
  std::size_t several_scales = 0;
  std::size_t answered_by_centres = 0;
  /// Only a radius makes an answer longer than one byte's rounding does.
  std::size_t with_detours = 0;

  void add(const Oracle& oracle, const testing::AllPairs& truth) {
    several_scales += oracle.info().scales > 2 ? 1 : 0;
    bool by_centres = false;
    bool detour = false;
    for (std::uint32_t v = 0; v < oracle.info().vertices; ++v) {
      const bool one_probe = oracle.probes({0}, {v}) == 1 && truth(0, v) < HUGE_VAL;
      by_centres |= oracle.info().classes > 0 && one_probe;
      const std::uint32_t u = v * v % oracle.info().vertices;
      detour |= oracle.probes({u}, {v}) > 1 && oracle.distance({u}, {v}) > 1.25 * truth(u, v);
    }
    answered_by_centres += by_centres ? 1 : 0;
    with_detours += detour ? 1 : 0;
  }
};

TEST_CASE("Directed graphs of every kind keep the guarantee on all pairs, in any scales") {
  DirectedReach reach;
  for (std::uint32_t seed = 0; seed < 3 * testing::kinds_of_directions; ++seed) {
    const auto kind = static_cast<Directions>(seed % testing::kinds_of_directions);
    for (const auto& [name, undirected] : testing::sample_graphs(seed, 81 + 2 * seed)) {
      const Graph graph = testing::with_directions(undirected, kind, seed);
      const testing::AllPairs truth(graph);
      ++reach.graphs;
      reach.many_components += truth.components() > 20 ? 1 : 0;
      for (const Assembly& assembly :
           {Assembly{0}, Assembly{0.1, {}, 100}, Assembly{0.01, {0.05, 0.2}},
            Assembly{1, {1e-9, 0.03, 0.1, 0.25}, 100},
            Assembly{.epsilon = 0.5, .limits = {0.1, 0.3}}}) {
        INFO(name << ", directions " << seed % testing::kinds_of_directions << ", epsilon "
                  << assembly.epsilon);
        const Oracle oracle = assemble(graph, assembly);
        REQUIRE(truth.first_fault(oracle) == testing::no_fault);
        REQUIRE(oracle.info().components == truth.components());
        reach.add(oracle, truth);
      }
    }
  }
  CHECK(reach.graphs > 350);
  CHECK(reach.many_components > 100);
  CHECK(reach.several_scales > 900);
  CHECK(reach.answered_by_centres > 30);
  CHECK(reach.with_detours > 20);
}

TEST_CASE("Portals are chosen by round trip, and the guarantee fails with a wider one") {
  const Graph grid = testing::grid_graph(24, 24);
  for (const Directions kind : {Directions::one_way_grid, Directions::unequal}) {
    const Graph graph = testing::with_directions(grid, kind, 1);
    const testing::AllPairs truth(graph);
    Assembly assembly{.epsilon = 1, .limits = {0.2}};
    CHECK(truth.first_fault(assemble(graph, assembly)) == testing::no_fault);
    assembly.radius_factor = 4;
    CHECK(truth.first_fault(assemble(graph, assembly)) != testing::no_fault);
  }
}

TEST_CASE("The bound on the diameter holds along a chain of strong components") {
  // Rings of ten, each with one arc on to the next.
  GraphParts parts{.ids = VertexIds::range(300), .directed = true, .keep_directions = true};
  for (std::uint32_t v = 0; v < 300; ++v) {
    parts.edges.push_back({v, v / 10 * 10 + (v + 1) % 10});
    if (v % 10 == 0 && v > 0) parts.edges.push_back({v - 1, v});
  }
  const Graph graph(parts);
  SerialExecutor executor;
  const Condensation condensation = condense(graph, executor);
  CHECK(condensation.inner_lengths == std::vector(30, 10.0));
  CHECK(condensation.longest_path(9) == Approx(299));
  CHECK(testing::AllPairs(graph).first_fault(assemble(graph, Assembly{})) == testing::no_fault);
}

}  // namespace
}  // namespace keyportal::stages
