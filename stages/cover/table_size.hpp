// The memory that a cluster's key portal tables will take, foreseen from its subdivision alone, so
// that tables which cannot fit are refused before any sweep.
#pragma once

#include <cstdint>

#include "stages/cover/scale_cover.hpp"
#include "stages/plan/ledger.hpp"

namespace keyportal::stages {

struct TableForecast {
  /// A low estimate. Tables that outgrow it are charged round by round, as their classes are split.
  std::uint64_t bytes = 0;
  /// With this eta the cluster is sure to need no table.
  unsigned eta_without_tables = 1;
};

TableForecast forecast_tables(const DissectedCluster& cluster, const Scale& scale, double epsilon,
                              unsigned eta);

}  // namespace keyportal::stages
