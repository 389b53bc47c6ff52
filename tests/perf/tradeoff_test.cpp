// The trials of the trade-off study, and what becomes of those that hit a limit.
#include <keyportal/generate.hpp>

#include "perf/tradeoff/results.hpp"
#include "tests/support/catch.hpp"

namespace keyportal::perf {
namespace {

GraphTrials trials_under(const TrialLimits& limits) {
  GraphTrials graph{"hills"};
  run_trials(generate_terrain(300), {}, {0.1, 0.5}, limits,
             [&](const Trial& trial) { graph.trials.push_back(trial); });
  return graph;
}

}  // namespace

TEST_CASE("A method that takes no eta is tried once") {
  CHECK(variants_of({Method::thorup, Method::additive}, {0, 2}) ==
        std::vector<Variant>{{Method::thorup}, {Method::additive}, {Method::additive, 2}});
  const auto both = variants_of({Method::gu_xu}, {0, 1}, {Sweeps::products, Sweeps::dijkstra});
  REQUIRE(both.size() == 3);
  CHECK(both[2].name() == "gu-xu, eta 1, dijkstra");
}

TEST_CASE("Trials go from the largest epsilon down, and each is checked and plotted") {
  const GraphTrials graph = trials_under({.pairs = 1000});
  const Table table = tradeoff_table({&graph, 1});
  CHECK(table.numbers("epsilon") == std::vector{0.5, 0.1});
  CHECK(graph.trials[1].outcome == Outcome::ok);
  CHECK(table.numbers("worst_stretch")[1] <= 1.1);
  CHECK(table.numbers("mean_probes")[1] > 0);
  CHECK(table.numbers("mean_probes")[1] <= table.numbers("max_probes")[1]);
  for (const NamedPlot& named : tradeoff_plots(graph)) {
    CHECK(named.plot.series.at(0).points.size() == 2);
  }
}

TEST_CASE("A build that hits a limit is recorded as such, with no figures") {
  const std::vector graphs{trials_under({.building = {.memory_limit = 1000}}),
                           trials_under({.build_seconds = 0})};
  const std::string csv = to_csv(tradeoff_table(graphs));
  CHECK(csv.substr(csv.find('\n') + 1) ==
        "hills,gu-xu,,0.5,memory limit,,,,,,,,,,\n"
        "hills,gu-xu,,0.1,memory limit,,,,,,,,,,\n"
        "hills,gu-xu,,0.5,time limit,,,,,,,,,,\n"
        "hills,gu-xu,,0.1,not tried,,,,,,,,,,\n");
}

}  // namespace keyportal::perf
