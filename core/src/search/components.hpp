// The sets of vertices that can all reach each other along open edges.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>
#include <vector>

namespace keyportal::search {

/// For each vertex of an undirected graph, the lowest vertex of its component.
std::vector<std::uint32_t> component_roots(const Graph& graph);

/// Numbered so that no arc leads to a higher one.
struct StrongComponents {
  std::vector<std::uint32_t> of_vertex;
  std::uint32_t count = 0;
};

/// Of a directed graph.
StrongComponents strong_components(const Graph& graph);

/// In ascending order; strongly connected in a directed graph. Of equally large components, the one
/// with the lowest vertex.
std::vector<Vertex> largest_component(const Graph& graph);

}  // namespace keyportal::search
