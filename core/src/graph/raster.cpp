#include "core/src/graph/raster.hpp"

namespace keyportal {

/// Flat lengths come from the cell size: positions far from the origin have fewer digits to spare.
void add_terrain_edges(const RasterFrame& frame, const Grid& grid, const Coordinates& points,
                       std::uint32_t begin, std::uint32_t end, const EdgeSink& add) {
  const auto length = [&](std::uint32_t u, std::uint32_t v) {
    const Point a = point_of(points, u);
    const Point b = point_of(points, v);
    if (frame.surface != Surface::plane) return length_over_ground(frame.surface, a, b);
    const double across = grid.column_of(u) == grid.column_of(v) ? 0 : frame.cell_width;
    const double down = grid.row_of(u) == grid.row_of(v) ? 0 : frame.cell_height;
    return euclidean_length({across, down, a[2] - b[2]}, {});
  };
  triangulate(grid, begin, end, length, add);
}

void add_moves(const Grid& grid, std::uint32_t vertex, bool four_connected, const EdgeSink& add) {
  const auto [left, right, below_left, below, below_right] = grid.neighbours(vertex);
  constexpr std::uint32_t none = Grid::none;
  const bool diagonals = !four_connected && below != none;
  if (right != none) add(vertex, right, 1);
  if (diagonals && left != none && below_left != none) add(vertex, below_left, std::numbers::sqrt2);
  if (below != none) add(vertex, below, 1);
  if (diagonals && right != none && below_right != none)
    add(vertex, below_right, std::numbers::sqrt2);
}

}  // namespace keyportal
