#include <keyportal/errors.hpp>
#include <keyportal/updater.hpp>
#include <map>

#include "perf/compare/peers.hpp"
#include "perf/updates/batches.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::perf {
namespace {

TEST_CASE("Batches of each size are applied, and a lost one is noticed") {
  const Oracle first = build(testing::grid_graph(11, 11));
  const BatchLimits two_of_each{2, HUGE_VAL};
  Updater updater(first);
  std::map<std::size_t, int> of_size;
  int closures = 0;
  const auto apply = [&](const Oracle& /*latest*/, std::span<const Edge> changes) {
    ++of_size[changes.size()];
    closures += changes[0].length == HUGE_VAL ? 1 : 0;
    return updater.apply(changes);
  };
  const BatchStudy study = time_batches(first, apply, two_of_each);
  CHECK(study.wrong == 0);
  CHECK(study.times.size() == 6);
  CHECK(of_size == std::map<std::size_t, int>{{1, 9}, {10, 2}, {22, 2}, {100, 2}});
  CHECK(closures == 2);

  const auto ignore = [](const Oracle& latest, auto /*changes*/) { return latest; };
  CHECK(time_batches(first, ignore, two_of_each).wrong > 0);
  CHECK_THROWS_AS(time_batches(build(Graph(2, {})), ignore, {}), UsageError);
}

TEST_CASE("Peers' times for batches are read") {
  const testing::ScratchFolder folder;
  const auto peers = read_peer_batches(
      folder.write("good.csv", "graph,index,batch,median_ms,mean_ms\nny,DHL,ten,0.5,4\n"));
  REQUIRE(peers.size() == 1);
  CHECK((peers[0].batch == "ten" && peers[0].median_ms == 0.5 && peers[0].mean_ms == 4));
  CHECK_THROWS_WITH(read_peer_batches(folder.write("other.csv", "a,b\n")),
                    Catch::Contains("other.csv:1: the header must be graph,index,batch,"));
}

}  // namespace
}  // namespace keyportal::perf
