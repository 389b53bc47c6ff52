// The paper's scales: a constant factor apart, each with a cover of its own.
#pragma once

#include <vector>

#include "stages/cover/landmarks.hpp"

namespace keyportal::stages {

struct CoverScale {
  double lo = 0;
  double hi = index::infinity;
};

/// From the lowest up, which starts at 0; the last has no end. There are gaps only where no pair
/// has its distance. Two vertices of one cluster are no further apart than the `hi` of the scale
/// that is index::scales_a_cluster_spans above their own, wherever there are five scales or more.
std::vector<CoverScale> cover_scales(const Network& network, const FarEnd& far_end, double epsilon,
                                     Executor& executor);

}  // namespace keyportal::stages
