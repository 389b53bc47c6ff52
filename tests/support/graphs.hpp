// Seeded small graphs of every awkward kind.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>
#include <string>
#include <vector>

namespace keyportal::testing {

struct Sample {
  std::string name;
  Graph graph;
};

/// One graph of each kind, of about `vertices` vertices. The seed also decides their lengths (unit,
/// uniform, with zeros, or from 1e-9 to 1e9), and whether they keep their coordinates.
std::vector<Sample> sample_graphs(std::uint32_t seed, std::uint32_t vertices);

/// Unit lengths, with coordinates. With diagonals, it is 8-connected and crosses in every cell.
Graph grid_graph(std::uint32_t rows, std::uint32_t columns, bool diagonals = false);

/// Lengths from 1 to 10, and no small separators.
Graph random_graph(std::uint32_t vertices, std::uint32_t edges, std::uint32_t seed);

/// Unit lengths, with coordinates. About three vertices in four lie in trees and chains.
Graph street_graph(std::uint32_t vertices, std::uint32_t seed);

Graph without_coordinates(const Graph& graph);

}  // namespace keyportal::testing
