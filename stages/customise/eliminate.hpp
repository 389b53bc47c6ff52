// From the leaves up: the distances from each separator to its front, along paths inside the node.
#pragma once

#include "stages/customise/customisation.hpp"

namespace keyportal::stages {

/// Only the separators' rows are set.
AnyFrontRows eliminate(const Shape& shape, const Metric& metric, const Precision& precision,
                       Executor& executor);

}  // namespace keyportal::stages
