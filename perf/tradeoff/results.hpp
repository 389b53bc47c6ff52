// The trade-off study's trials as a table and as plots.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "perf/report/plot.hpp"
#include "perf/report/table.hpp"
#include "perf/tradeoff/trial.hpp"

namespace keyportal::perf {

struct GraphTrials {
  std::string graph_name;
  std::vector<Trial> trials{};
};

std::string outcome_name(Outcome outcome);
Table tradeoff_table(std::span<const GraphTrials> graphs);

struct NamedPlot {
  /// Fit for a file name.
  std::string name;
  Plot plot;
};

/// Each figure against epsilon, and query time against size.
std::vector<NamedPlot> tradeoff_plots(const GraphTrials& graph);

}  // namespace keyportal::perf
