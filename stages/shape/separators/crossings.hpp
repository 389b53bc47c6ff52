#pragma once

#include <cstdint>

#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// For each arc, 1 if its edge crosses another as seen from above, or is so long or lies in such a
/// crowd that it would take too long to tell. The network has points.
Buffer<std::uint8_t> crossing_arcs(const Network& network, Executor& executor);

}  // namespace keyportal::stages
