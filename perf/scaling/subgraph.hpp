// Smaller graphs of the same kind, for weak scaling.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>

namespace keyportal::perf {

/// The graph on the first `count` vertices that a breadth-first search reaches, taking the largest
/// component first. Vertices keep their order and their coordinates.
Graph grow_subgraph(const Graph& graph, std::uint32_t count);

}  // namespace keyportal::perf
