#include <keyportal/errors.hpp>

#include "perf/compare/peers.hpp"
#include "perf/compare/searches.hpp"
#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::perf {
namespace {

TEST_CASE("The baseline searches find true distances") {
  for (const auto& [name, graph] : testing::sample_graphs(2, 40)) {
    INFO(name);
    const testing::AllPairs truth(graph);
    Searches searches(graph);
    std::size_t wrong = 0;
    for (std::uint32_t u = 0; u < graph.vertex_count(); ++u) {
      for (std::uint32_t v = 0; v < graph.vertex_count(); ++v) {
        const double both_ways = searches.bidirectional({u}, {v});
        wrong += searches.dijkstra({u}, {v}) != truth(u, v);
        wrong += both_ways != truth(u, v) && both_ways != Approx(truth(u, v));
      }
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("Peers' figures are read, and a bad one names its line") {
  const testing::ScratchFolder folder;
  const std::string start = "graph,index,build_seconds,bytes,query_ns\r\nny,labels,4.5,1e8,297\r\n";
  const auto peers = read_peers(folder.write("good.csv", start));
  REQUIRE(peers.size() == 1);
  CHECK((peers[0].index == "labels" && peers[0].bytes == 1e8 && peers[0].query_ns == 297));
  CHECK_THROWS_WITH(read_peers(folder.write("bad.csv", start + "ny,other,1,0,1\n")),
                    (folder / "bad.csv:3: a figure must be positive, not 0").string());
  CHECK_THROWS_AS(read_peers(folder.write("other.csv", "a,b\n")), InputError);
}

TEST_CASE("Peers may have figures for some workloads") {
  const testing::ScratchFolder folder;
  const std::string start = "graph,index,build_seconds,bytes,query_ns,within_16,matrix_town\n";
  const auto peers =
      read_peers(folder.write("good.csv", start + "ny,a,1,1,1,,49\nny,b,1,1,1,7,\n"));
  REQUIRE(peers.size() == 2);
  CHECK(peers[0].workload_ns == std::map<std::string, double>{{"matrix_town", 49}});
  CHECK(peers[1].workload_ns == std::map<std::string, double>{{"within_16", 7}});
  CHECK_THROWS_WITH(read_peers(folder.write("short.csv", start + "ny,a,1,1,1\n")),
                    Catch::Contains("short.csv:2: expected the 7 fields"));
}

}  // namespace
}  // namespace keyportal::perf
