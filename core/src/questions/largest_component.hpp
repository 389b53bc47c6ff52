// Whether a vertex lies in the largest component, as search::largest_component chooses it.
#pragma once

#include <functional>
#include <keyportal/oracle.hpp>

namespace keyportal {

/// Whether it holds a vertex, which is given twice, or the points of an edge.
using ComponentFilter = std::function<bool(std::uint32_t, std::uint32_t)>;

/// Takes a pass over the graph.
ComponentFilter in_largest_component(const Graph& graph);

/// Takes that pass only where a sample of the vertices shows no clear winner. It keeps the oracle.
ComponentFilter in_largest_component(const Oracle& oracle);

}  // namespace keyportal
