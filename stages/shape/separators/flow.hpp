// The smallest vertex cut across a corridor, by maximum flow.
#pragma once

#include "stages/shape/separators/corridors.hpp"
#include "stages/shape/separators/cut.hpp"
#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// The fewest vertices, sources and sinks allowed, that meet every path across the corridor.
/// Finds none, and soon, where that takes more than `most`.
Cut minimum_cut(const Network& piece, const Projection& projection, const Corridor& corridor,
                std::uint32_t most, Executor& executor);

/// The same between two sets of vertices that have none in common.
Cut minimum_cut(const Network& piece, std::span<const std::uint32_t> sources,
                std::span<const std::uint32_t> sinks, std::uint32_t most, Executor& executor);

}  // namespace keyportal::stages
