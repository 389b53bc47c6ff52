// Terrains and maps as graphs, whether their cells come from a file or from memory.
#pragma once

#include <functional>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/grid.hpp"

namespace keyportal {

/// Where the cells lie. Row 0 is the northernmost, unless `cell_height` is negative.
struct RasterFrame {
  double west = 0;
  double north = 0;
  double cell_width = 1;
  double cell_height = 1;
  Surface surface = Surface::plane;

  [[nodiscard]] Point centre(std::uint64_t row, std::uint64_t column, double height) const {
    return {west + (static_cast<double>(column) + 0.5) * cell_width,
            north - (static_cast<double>(row) + 0.5) * cell_height, height};
  }
};

using EdgeSink = std::function<void(std::uint32_t u, std::uint32_t v, double length)>;

/// Triangulates a range of the vertices. `points` has the centre and the height of each vertex.
void add_terrain_edges(const RasterFrame& frame, const Grid& grid, const Coordinates& points,
                       std::uint32_t begin, std::uint32_t end, const EdgeSink& add);

/// The moves from one free cell to the later ones, in cells. A diagonal may not cut a corner.
void add_moves(const Grid& grid, std::uint32_t vertex, bool four_connected, const EdgeSink& add);

}  // namespace keyportal
