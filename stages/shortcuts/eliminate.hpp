// From the leaves up: the distances from each separator to its front, along paths inside the node.
#pragma once

#include "stages/executor.hpp"
#include "stages/network/network.hpp"
#include "stages/shortcuts/fronts.hpp"
#include "stages/subdivide/subdivision.hpp"

namespace keyportal::stages {

/// `epsilon` decides the precision. Each node's path is its separator, in the order that it has.
Fronts eliminate(const Network& network, const Subdivision& subdivision, double epsilon,
                 Executor& executor);

}  // namespace keyportal::stages
