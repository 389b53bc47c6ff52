// One scale's view of the graph: contracted, and covered with clusters.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/cover/cover.hpp"
#include "stages/scales/cover_scales.hpp"

namespace keyportal::stages {

struct ScaleCover {
  CoverScale scale;
  /// No distance of this scale was shortened by more than this.
  double correction = 0;
  /// The contracted vertex that each vertex belongs to; empty where the scale is not needed.
  std::vector<std::uint32_t> merged_into{};
  /// Only those that are wide enough to hold a pair of this scale.
  std::vector<Cluster> clusters{};
};

ScaleCover cover_scale(const CoverScale& scale, const Network& network, double epsilon,
                       Executor& executor);

}  // namespace keyportal::stages
