// Runs the builds of a scaling study.
#pragma once

#include <functional>
#include <keyportal/build.hpp>
#include <keyportal/machine.hpp>
#include <string>
#include <vector>

#include "perf/graph_source.hpp"

namespace keyportal::perf {

struct ScalingPlan {
  BuildOptions building{};
  /// In any order. 1 is always added, as the base; empty takes 1, 2, 4, ... and all usable threads.
  std::vector<unsigned> threads{};
  unsigned warm_ups = 1;
  unsigned repeats = 3;
  bool strong_only = false;
};

/// The repeated builds of one graph on one number of threads.
struct Measurement {
  unsigned threads = 1;
  std::uint32_t vertices = 0;
  /// Ascending.
  std::vector<double> seconds{};
  /// The build with the median time; of two, the faster.
  BuildReport median{};
};

/// `build` or `rebuild` from file to file, on one number of threads.
struct CommandRun {
  std::string command;
  unsigned threads = 1;
  BuildReport median{};
};

struct ScalingStudy {
  std::string graph_name;
  ScalingPlan plan{};
  Machine machine{};
  /// By ascending threads, from 1. In `weak`, vertices grow with threads up to the whole graph.
  std::vector<Measurement> strong{};
  std::vector<Measurement> weak{};
  /// Those of one command follow each other, from one thread up.
  std::vector<CommandRun> commands{};
};

/// The thread counts that `plan` stands for, ascending. Throws UsageError for a senseless plan.
std::vector<unsigned> thread_counts(const ScalingPlan& plan, const Machine& machine);

/// `tell` gets a line after each build.
ScalingStudy run_scaling_study(const NamedGraph& input, const ScalingPlan& plan,
                               const Machine& machine,
                               const std::function<void(std::string_view)>& tell);

}  // namespace keyportal::perf
