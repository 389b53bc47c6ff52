// Graphs that need no file, for demos, tests and benchmarks.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>

namespace keyportal {

struct TerrainSize {
  std::uint32_t rows = 0;
  std::uint32_t columns = 0;
};

/// A fractal landscape on a triangulated grid of 10 m cells: planar and connected, with 3D
/// coordinates and Euclidean lengths. The id of a vertex is row * columns + column. The same
/// arguments give the same graph on every machine. Throws UsageError for no vertices, or over 2^31.
Graph generate_terrain(TerrainSize size, std::uint64_t seed = 1);

/// Exactly this many vertices, on the smallest square that holds them, filled row by row.
Graph generate_terrain(std::uint32_t vertices, std::uint64_t seed = 1);

}  // namespace keyportal
