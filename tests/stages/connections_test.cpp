// Thorup's labels, when their rows take more words than a head can count.
#include <keyportal/generate.hpp>

#include "stages/freeze/connections_writer.hpp"
#include "tests/stages/fixture.hpp"
#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::stages {

TEST_CASE("Thorup's rows start on coarser boundaries where a head could not count their words") {
  const Graph graph = generate_terrain(300);
  Prepared prepared(graph, 0.1, FrontSeparators::capped);
  const Connections connections =
      connect(prepared.shape, std::move(prepared.customisation), 0.1, prepared.executor);
  const auto frozen = [&](std::uint64_t most_units) {
    const Partition parts = connected_components(prepared.network, prepared.executor);
    return oracle_of(
        freeze_connections(prepared.shape, connections, parts, most_units, prepared.executor),
        graph, {Method::thorup, 0.1});
  };
  const testing::ScratchFolder folder;
  frozen(400).save(folder / "coarse.kpo");
  const Oracle coarse = Oracle::open(folder / "coarse.kpo");
  CHECK(coarse.info().bytes > frozen(most_row_units).info().bytes);
  CHECK(testing::AllPairs(graph).first_fault(coarse) == testing::no_fault);
}

}  // namespace keyportal::stages
