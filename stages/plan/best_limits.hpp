// The limits between the default's scales that make its rows the shortest.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "stages/plan/sampled_rows.hpp"

namespace keyportal::stages {

struct LimitSearch {
  /// All limits lie between these two.
  double least;
  double most;
  /// Where the top scale ends.
  double diameter;
  std::uint32_t entry_bytes;
  /// The radius of a scale from `lo` to `hi`; empty where its entries would have to be wider.
  std::function<std::optional<double>(double lo, double hi)> radius_of;
};

/// Rising, and none at all for one scale. Gives nothing where no scales have such entries.
std::optional<std::vector<double>> best_limits(const SampledRows& sample, const LimitSearch& search,
                                               Executor& executor);

}  // namespace keyportal::stages
