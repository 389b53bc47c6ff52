// New lengths from a whole graph that is in memory already.
#pragma once

#include <keyportal/read.hpp>

namespace keyportal::read {

/// A length for every edge of `graph`: that in `whole`, or infinity where it has none and the edge
/// is no join. They are matched as those of a file in `options.format` are. A terrain must have
/// both diagonals.
std::vector<Edge> changes_to(const Graph& whole, const Graph& graph, const ReadOptions& options);

}  // namespace keyportal::read
