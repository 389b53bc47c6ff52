// How far apart the vertices of each node can be, which tells the scales that they can need.
#pragma once

#include "stages/customise/customisation.hpp"

namespace keyportal::stages {

/// For each node, a distance that no two of its vertices exceed, by any path through the graph.
/// A node's is no less than its children's.
Buffer<double> node_diameters(const Shape& shape, const Customisation& customisation,
                              Executor& executor);

}  // namespace keyportal::stages
