// The smallest vertex cut across a corridor, by maximum flow.
#pragma once

#include <span>

#include "stages/executor.hpp"
#include "stages/network/network.hpp"
#include "stages/subdivide/cut.hpp"
#include "stages/subdivide/directions.hpp"

namespace keyportal::stages {

/// In one direction, the vertices up to `low` are sources and those from `high` on are sinks.
struct Corridor {
  std::size_t direction = 0;
  float low = 0;
  float high = 0;
};

/// The fewest vertices, sources and sinks allowed, that meet every path across the corridor.
/// `highest` is, for each vertex, the greatest height among its neighbours. Needs low < high.
Cut minimum_cut(const Network& piece, std::span<const Heights> heights,
                std::span<const Heights> highest, const Corridor& corridor, Executor& executor);

}  // namespace keyportal::stages
