// How the pipeline names its tasks.
#pragma once

#include <cstdint>
#include <string_view>

namespace keyportal::pipeline {

/// A finished task, for later ones to depend on.
using TaskId = std::uint32_t;

struct TaskLabel {
  /// A string literal.
  std::string_view stage;
  int scale = -1;
  int cluster = -1;
  int level = -1;
  /// The cluster's vertices over the graph's. A cluster is kept on one NUMA node only when this
  /// says that the other nodes have work of their own.
  double share = 1;
  /// What each vertex that the task reports adds to the progress of the build.
  double progress_a_vertex = 1;
};

}  // namespace keyportal::pipeline
