// From the leaves up: the distances from each separator to its front, along paths inside the node.
#pragma once

#include "stages/customise/front_rows.hpp"
#include "stages/customise/metric.hpp"
#include "stages/customise/precision.hpp"

namespace keyportal::stages {

struct InsideDistances {
  Precision precision;
  LengthRange lengths;
  /// Only the separators' rows are set.
  AnyFrontRows rows;
};

/// Of this pass, and of all that follow it.
Precision precision_of(const Shape& shape, const Metric& metric, double epsilon);

InsideDistances eliminate(const Shape& shape, const Metric& metric, double epsilon,
                          Executor& executor);

}  // namespace keyportal::stages
