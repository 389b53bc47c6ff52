// The questions that users ask, other than uniform pairs: near pairs, matrices, nearest targets.
#pragma once

#include <cmath>
#include <keyportal/oracle.hpp>
#include <span>
#include <string>
#include <vector>

#include "perf/compare/searches.hpp"

namespace keyportal::perf {

struct WorkloadTime {
  std::string name;
  /// What the times are for: a pair, a cell or a source.
  std::string unit;
  double nanoseconds = 0;
  /// Only pairs have one.
  double batch_nanoseconds = NAN;
};

/// On one thread. Each time is the best of five rounds, and the caches are emptied before each.
std::vector<WorkloadTime> time_workloads(const Oracle& oracle, Searches& searches,
                                         std::span<const Vertex> component);

}  // namespace keyportal::perf
