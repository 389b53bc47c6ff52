// Terrains, frictions and maps as graphs, whether their cells come from a file or from memory.
#pragma once

#include <span>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/grid.hpp"

namespace keyportal {

/// Where the cells lie. Row 0 is the northernmost, unless `cell_height` is negative.
struct RasterFrame {
  std::uint64_t columns = 0;
  std::uint64_t rows = 0;
  double west = 0;
  double north = 0;
  double cell_width = 1;
  double cell_height = 1;
  Surface surface = Surface::plane;

  [[nodiscard]] Point centre(std::uint64_t row, std::uint64_t column, double height) const {
    return {west + (static_cast<double>(column) + 0.5) * cell_width,
            north - (static_cast<double>(row) + 0.5) * cell_height, height};
  }

  /// West, east, north and south, or the opposites where a cell's side is negative.
  [[nodiscard]] std::array<double, 4> borders() const {
    return {west, west + cell_width * columns, north, north - cell_height * rows};
  }

  /// The outer cells may be centred on a pole or on the last meridian.
  [[nodiscard]] bool fits_the_globe() const;
  /// The last column may repeat the first.
  [[nodiscard]] bool goes_round_the_globe() const;
};

enum class RasterKind : std::uint8_t {
  terrain,  ///< heights; each square has its shorter diagonal
  terrain_with_both_diagonals,
  friction,  ///< costs for each unit of length; eight neighbours, whatever lies beside them
  map,       ///< free cells; a diagonal may not cut a corner
  four_connected_map,
};

/// Null for a friction that a cell may have, and otherwise the end of a sentence about it.
const char* friction_fault(double friction);

/// Each cell that is not NaN is a vertex at its centre. Sets the ids and the coordinates of the
/// parts, and returns the edges.
Buffer<Edge> raster_edges(RasterKind kind, const RasterFrame& frame, std::span<const double> cells,
                          GraphParts& parts, Loops& loops);

/// Those of a map, in cells.
Buffer<Edge> moves_on(const Grid& grid, bool four_connected, Loops& loops);

}  // namespace keyportal
