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

enum class Directions : std::uint8_t {
  unequal,       ///< each way has a length of its own
  some_one_way,  ///< a fifth of the edges lose a way, which leaves a few small strong components
  all_one_way,   ///< at random, which leaves many
  acyclic,       ///< from the lower vertex to the higher
  one_way_grid,  ///< on a grid, rows and columns take turns
  steep,         ///< one way is 1,000 times longer
  zero_cycles,   ///< a third of the arcs have no length
};
inline constexpr std::uint32_t kinds_of_directions = 7;

Graph with_directions(const Graph& graph, Directions kind, std::uint32_t seed);

/// Unit lengths, with coordinates. With diagonals, it is 8-connected and crosses in every cell.
Graph grid_graph(std::uint32_t rows, std::uint32_t columns, bool diagonals = false);

/// Lengths from 1 to 10, and no small separators.
Graph random_graph(std::uint32_t vertices, std::uint32_t edges, std::uint32_t seed);

/// Unit lengths, with coordinates. About three vertices in four lie in trees and chains.
Graph street_graph(std::uint32_t vertices, std::uint32_t seed);

Graph without_coordinates(const Graph& graph);

}  // namespace keyportal::testing
