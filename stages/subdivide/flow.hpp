// The smallest vertex cut across a corridor, by maximum flow.
#pragma once

#include "stages/executor.hpp"
#include "stages/network/network.hpp"
#include "stages/subdivide/corridors.hpp"
#include "stages/subdivide/cut.hpp"

namespace keyportal::stages {

/// The fewest vertices, sources and sinks allowed, that meet every path across the corridor.
/// Finds none, and soon, where that takes more than `most`.
Cut minimum_cut(const Network& piece, const Relief& relief, const Corridor& corridor,
                std::uint32_t most, Executor& executor);

}  // namespace keyportal::stages
