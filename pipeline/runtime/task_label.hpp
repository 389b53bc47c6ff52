// How the pipeline names its tasks.
#pragma once

#include <cstdint>
#include <string_view>

namespace keyportal::pipeline {

/// A finished task, for later ones to depend on.
using TaskId = std::uint32_t;

/// The stages of a whole command that are no part of its build.
inline constexpr std::string_view reading_stage = "read";
inline constexpr std::string_view opening_stage = "open";
inline constexpr std::string_view saving_stage = "save";

struct TaskLabel {
  /// A string literal.
  std::string_view stage;
  int scale = -1;
  int cluster = -1;
  int level = -1;
  /// What each vertex that the task reports adds to the progress of the build.
  double progress_a_vertex = 1;
};

}  // namespace keyportal::pipeline
