#include <keyportal/build.hpp>
#include <keyportal/read.hpp>
#include <keyportal/verify.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::testing {
namespace {

TEST_CASE("Real roads, terrains and meshes keep the guarantee over all Dijkstra ranks", "[real]") {
  for (const char* name : {"road/USA-road-d.NY.gr.gz", "terrain/EP_50373.off", "mesh/bunny00.off",
                           "mesh/refined_elephant.off"}) {
    const auto path = real_data(name);
    if (!path) continue;
    const Graph graph = read_graph(*path);
    for (const BuildOptions& options : std::vector<BuildOptions>{{},
                                                                 {.method = Method::thorup},
                                                                 {.method = Method::additive},
                                                                 {.eta = 1},
                                                                 {.epsilon = 0.01}}) {
      INFO(name << ", " << method_name(options.method) << ", eta " << options.eta.value_or(0));
      const Verification result = verify(build(graph, options), {.sources = 4});
      CHECK(result.pairs > graph.vertex_count());
      CHECK(result.violations == 0);
    }
  }
}

TEST_CASE("Game maps agree with their published lengths", "[real]") {
  for (const std::string name :
       {"Berlin_0_256", "Berlin_0_1024", "battleground", "den520d", "maze512-1-0"}) {
    const auto map = real_data("grid/" + name + ".map");
    const auto scenario = real_data("grid/" + name + ".map.scen");
    if (!map || !scenario) continue;
    INFO(name);
    const Graph graph = read_graph(*map);
    const Verification result = verify(build(graph), read_scenario(*scenario, graph.ids()));
    CHECK(result.pairs > 500);
    CHECK(result.violations == 0);
  }
}

}  // namespace
}  // namespace keyportal::testing
