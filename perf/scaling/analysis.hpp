// The figures that follow from a scaling study's builds. docs/scaling.md defines each column.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "perf/report/table.hpp"
#include "perf/scaling/study.hpp"

namespace keyportal::perf {

struct ScalingAnalysis {
  Table strong;
  Table weak;
  Table stages;
  /// The trace of one thread, on simulated cores.
  Table replay;
  /// That replay beside the measured builds.
  Table replay_check;
  /// From file to file, as measured, and as replayed from one thread.
  Table commands;
  Table command_replay;
  std::vector<std::string> warnings;
};

ScalingAnalysis analyse(const ScalingStudy& study);

/// For thread counts above the machine's cores or quota. Known before any build.
std::vector<std::string> crowding_warnings(std::span<const unsigned> threads,
                                           const Machine& machine);

}  // namespace keyportal::perf
