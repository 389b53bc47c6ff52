// Splits a network again and again, until the pieces are leaves.
#pragma once

#include "stages/network/network.hpp"
#include "stages/subdivide/subdivision.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::stages {

enum class Separators : std::uint8_t {
  /// As few vertices as can be found. The result does not depend on the lengths.
  small_cuts,
  /// Shortest paths where the network is embedded, unless a small cut is far smaller.
  shortest_paths,
};

/// Throws MemoryLimitError as soon as a separator is too large to compute with.
Subdivision subdivide(const Network& network, Separators separators, Executor& executor);

}  // namespace keyportal::stages
