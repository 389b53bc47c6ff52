// The paper's scales: a fixed factor apart, each with a cover of its own.
#pragma once

#include <cstdint>
#include <vector>

#include "core/src/index/records/code.hpp"
#include "stages/network/network.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::stages {

struct CoverScale {
  double lo = 0;
  double hi = index::infinity;
  /// False where the edges that are short enough do not even add up to `lo`.
  bool needed = true;
};

/// From the lowest up. Each but the last ends at a power of two, and the last has no end.
std::vector<CoverScale> cover_scales(const Network& network, double epsilon, Executor& executor);

}  // namespace keyportal::stages
