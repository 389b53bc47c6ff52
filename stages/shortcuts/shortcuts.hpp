// From the root down: turns the distances inside each node into distances in the whole network.
#pragma once

#include "stages/executor.hpp"
#include "stages/shortcuts/fronts.hpp"
#include "stages/subdivide/subdivision.hpp"

namespace keyportal::stages {

/// With `capped`, a node whose boundary lies on too many of its ancestors' paths adopts the
/// boundary into its own, so that B(X) and P(X) never lie on more than index::max_paths.
enum class BoundaryPaths : std::uint8_t { any_number, capped };

/// Also orders each node's path, and fills in all that `eliminate` left open.
void add_shortcuts(const Subdivision& subdivision, BoundaryPaths boundary_paths, Fronts& fronts,
                   Executor& executor);

}  // namespace keyportal::stages
