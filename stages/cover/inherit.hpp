// A subdivision does not depend on the scale, so every cluster takes its own from the whole
// graph's.
#pragma once

#include <span>

#include "stages/shape/subdivision.hpp"

namespace keyportal::stages {

/// A network whose vertices are numbered by their positions in a subdivision. Any subgraph that
/// keeps their order is then numbered by its own positions too.
struct DissectedNetwork {
  /// Without points or an embedding. The arcs of each vertex are sorted by their heads.
  Network network;
  /// Its order gives the numbers that the vertices had before.
  Subdivision subdivision;
};

DissectedNetwork number_by_position(const Network& network, Subdivision subdivision,
                                    Executor& executor);

/// The subdivision of a subgraph whose vertex i has the position positions[i], which rise. A
/// contracted vertex takes the lowest position among its members, which is on the topmost separator
/// that they touch.
Subdivision inherit(const Subdivision& whole, std::span<const std::uint32_t> positions,
                    Executor& executor);

}  // namespace keyportal::stages
