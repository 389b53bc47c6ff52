// Trees and chains: what is cut off, and oracles of the junctions that are left.
#include "stages/shape/twigs.hpp"

#include <map>

#include "tests/stages/assembly.hpp"
#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::stages {
namespace {

JunctionNetwork junctions_of(const Graph& graph) {
  static SerialExecutor executor;
  return cut_off_twigs(skeleton(graph, executor), executor);
}

TEST_CASE("A twig is small, and every edge that leaves it goes to one of its exits") {
  std::size_t chains = 0;
  for (const auto& [name, graph] : testing::sample_graphs(1, 600)) {
    INFO(name);
    const JunctionNetwork junctions = junctions_of(graph);
    const Twigs& twigs = junctions.twigs;
    REQUIRE(junctions.network.size() + twigs.vertices.size() == graph.vertex_count());
    std::map<std::uint32_t, std::uint32_t> edges_out;
    for (const Edge& edge : graph.edges()) {
      auto [inner, other] = std::pair(twigs.rank(edge.u), twigs.rank(edge.v));
      if (inner.junction) std::swap(inner, other);
      if (inner.junction) continue;
      const std::uint32_t twig = twigs.vertices[inner.number].first_entry;
      const index::Exits& exits = twigs.exits[inner.number];
      edges_out[twig] += other.junction ? 1 : 0;
      REQUIRE((other.junction ? other.number == exits[0] || other.number == exits[1]
                              : twigs.vertices[other.number].first_entry == twig));
    }
    for (std::size_t i = 0; i < twigs.count(); ++i) {
      const Twig& twig = twigs.all[i];
      REQUIRE(twig.size <= index::most_twig_vertices);
      REQUIRE(edges_out[twig.first_entry] == (twig.far_edge == none ? 1 : 2));
      chains += twig.far_edge != none;
    }
  }
  CHECK(chains > 100);
}

TEST_CASE("Paths, rings and trees keep few junctions, and meshes keep all") {
  for (const auto& [name, graph] : testing::sample_graphs(0, 3000)) {
    INFO(name);
    const double share = 1.0 * junctions_of(graph).network.size() / graph.vertex_count();
    for (const char* thin : {"path", "star", "spider", "rings", "tree"}) {
      if (name.starts_with(thin)) CHECK(share < 0.1);
    }
    for (const char* mesh : {"grid", "triangulation", "torus"}) {
      if (name.starts_with(mesh)) CHECK(share == 1);
    }
  }
}

TEST_CASE("Twigs keep the guarantee on all pairs with several scales, and with centres") {
  std::uint64_t tables = 0;
  std::uint64_t several_scales = 0;
  for (const std::uint32_t seed : {0, 1, 2, 3, 5}) {
    for (const auto& [name, graph] : testing::sample_graphs(seed, 170)) {
      if (junctions_of(graph).twigs.empty()) continue;
      const testing::AllPairs truth(graph);
      for (const double epsilon : {4.0, 1.0, 0.1, 0.01, 0.0}) {
        for (const std::vector<double>& limits : {std::vector<double>(), {0.03, 0.1, 0.25}}) {
          INFO(name << ", epsilon " << epsilon << ", " << limits.size() << " limits");
          const Oracle oracle = assemble(graph, Assembly{epsilon, limits, epsilon > 0 ? 100U : 0});
          REQUIRE(truth.first_fault(oracle) == testing::no_fault);
          REQUIRE(oracle.info().components == truth.components());
          tables += oracle.info().classes > 0;
          several_scales += oracle.info().scales > 1;
        }
      }
    }
  }
  CHECK(tables > 10);
  CHECK(several_scales > 50);
}

}  // namespace
}  // namespace keyportal::stages
