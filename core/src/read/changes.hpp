// New lengths from a whole graph that is in memory already.
#pragma once

#include <keyportal/read.hpp>

#include "core/src/graph/geometry.hpp"

namespace keyportal::read {

/// A length for every edge of `graph`: that in `whole`, or infinity where it has none. They are
/// matched as those of a file in `options.format` are. `surface` is that of a terrain.
std::vector<Edge> changes_to(const Graph& whole, Surface surface, const Graph& graph,
                             const ReadOptions& options);

}  // namespace keyportal::read
