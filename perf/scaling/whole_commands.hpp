// The part of a scaling study that times `build` and `rebuild` from file to file.
#pragma once

#include "perf/scaling/study.hpp"

namespace keyportal::perf {

struct CommandFiles {
  /// If it is no file, the graph is written as one.
  std::filesystem::path graph{};
  ReadOptions reading{};
  /// Without these, a tenth of the edges grow by half, in random order.
  std::filesystem::path changes{};
  /// Gets a folder for all that is written, which is removed again.
  std::filesystem::path scratch{};
};

/// The builds by ascending threads, and then the rebuilds. `tell` gets a line after each.
std::vector<CommandRun> time_commands(const Graph& graph, CommandFiles files,
                                      const ScalingPlan& plan, const Machine& machine,
                                      const std::function<void(std::string_view)>& tell);

}  // namespace keyportal::perf
