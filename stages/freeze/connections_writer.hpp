// Writes the index of Thorup's labels.
#pragma once

#include "stages/freeze/freeze.hpp"
#include "stages/network/partition.hpp"
#include "stages/thorup/connections.hpp"

namespace keyportal::stages {

Oracle freeze_connections(const Graph& graph, const Recipe& recipe, const Shape& shape,
                          const Connections& connections, const Partition& components,
                          Executor& executor);

}  // namespace keyportal::stages
