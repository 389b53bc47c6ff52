// Splits a network again and again, until the pieces are leaves.
#pragma once

#include "stages/shape/subdivision.hpp"
#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

enum class Separators : std::uint8_t {
  /// As few vertices as can be found. The result does not depend on the lengths.
  small_cuts,
  /// Shortest paths where the network is embedded, unless a small cut is far smaller.
  shortest_paths,
};

/// Throws MemoryLimitError as soon as a separator is too large to compute with.
Subdivision subdivide(const Network& network, Separators separators, Executor& executor);

/// A subdivision whose separators need O(1 / epsilon) portals in any scale, as the paper's size
/// asks. That is so of a shortest path, but also of a cut that has no more vertices than that. So
/// small cuts are taken, which are smaller and far quicker to find, unless one is larger.
Subdivision subdivide_for_portals(const Network& network, double epsilon, Executor& executor);

}  // namespace keyportal::stages
