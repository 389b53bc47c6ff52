#include "core/src/graph/raster.hpp"

#include <fmt/core.h>

namespace keyportal {
namespace {

enum class Corners : std::uint8_t {
  all = 0,
  /// A diagonal needs one of the two cells beside it, or both.
  one_free = 1,
  both_free = 2,
  none = 3,
};

/// Calls add(begin, end, sink) for ranges of the vertices, in parallel.
template <class Add>
Buffer<Edge> edges_in_ranges(const Grid& grid, Loops& loops, const Add& add) {
  constexpr std::size_t most_edges_a_cell = 4;
  auto runs = map_ranges(loops, grid.vertex_count(), pass_grain / 2, [&](auto begin, auto end) {
    Buffer<Edge> run;
    run.reserve(most_edges_a_cell * (end - begin));
    add(begin, end, [&](std::uint32_t u, std::uint32_t v, double length) {
      run.push_back({u, v, length});
    });
    return run;
  });
  Buffer<Edge> edges;
  append_runs(loops, edges, std::move(runs));
  return edges;
}

/// From each cell to its later neighbours. length(u, v, whether the step is diagonal) measures
/// them.
template <class Length>
Buffer<Edge> steps_on(const Grid& grid, Corners corners, Loops& loops, const Length& length) {
  return edges_in_ranges(grid, loops, [&](std::uint32_t begin, std::uint32_t end, const auto& add) {
    constexpr std::uint32_t none = Grid::none;
    for (std::uint32_t u = begin; u < end; ++u) {
      const Grid::Neighbours next = grid.neighbours(u);
      const auto add_diagonal = [&](std::uint32_t v, std::uint32_t beside) {
        const int free = (beside != none ? 1 : 0) + (next.below != none ? 1 : 0);
        if (v != none && free >= static_cast<int>(corners)) add(u, v, length(u, v, true));
      };
      if (next.right != none) add(u, next.right, length(u, next.right, false));
      add_diagonal(next.below_left, next.left);
      if (next.below != none) add(u, next.below, length(u, next.below, false));
      add_diagonal(next.below_right, next.right);
    }
  });
}

Corners corners_of(RasterKind kind) {
  if (kind == RasterKind::friction) return Corners::all;
  if (kind == RasterKind::terrain_with_both_diagonals) return Corners::one_free;
  return kind == RasterKind::map ? Corners::both_free : Corners::none;
}

void add_raster_notes(RasterKind kind, const RasterFrame& frame, GraphParts& parts) {
  std::vector<std::string>& notes = parts.notes;
  if (const std::uint64_t lacking = frame.rows * frame.columns - parts.ids.size(); lacking > 0)
    notes.push_back(fmt::format("Cells without data, which are not vertices: {}.", lacking));
  if (frame.goes_round_the_globe())
    notes.emplace_back("The raster goes round the globe, so its first column follows its last.");
  if (kind == RasterKind::terrain) {
    notes.emplace_back(
        "Each square has one diagonal, so a path across the other is up to 41% longer than with "
        "--diagonals both.");
  }
}

}  // namespace

bool RasterFrame::fits_the_globe() const {
  const double overhang = std::min(std::max(std::abs(cell_width), std::abs(cell_height)), 5.0);
  const auto [left, right, top, bottom] = borders();
  return std::min(left, right) >= -180 - overhang && std::max(left, right) <= 360 + overhang &&
         std::max(std::abs(top), std::abs(bottom)) <= 90 + overhang;
}

bool RasterFrame::goes_round_the_globe() const {
  if (surface == Surface::plane || columns < 3) return false;
  const double round = surface == Surface::sphere ? 360 : 2 * std::numbers::pi * equator_radius;
  // Headers round the size of a cell.
  return std::abs(columns - 0.5 - round / std::abs(cell_width)) < 1;
}

const char* friction_fault(double friction) {
  if (friction < 0) return "is negative; if it marks a wall, name it as the value for no data";
  return friction > Graph::max_length && !std::isinf(friction) ? "is above the limit of 1e290"
                                                               : nullptr;
}

Buffer<Edge> raster_edges(RasterKind kind, const RasterFrame& frame, std::span<const double> cells,
                          GraphParts& parts, Loops& loops) {
  const Grid grid(
      frame.columns, cells.size(), [&](std::size_t cell) { return !std::isnan(cells[cell]); },
      loops, frame.goes_round_the_globe());
  const auto value_of = [&](std::uint32_t v) { return cells[grid.cell_of(v)]; };
  const auto centre = [&](std::uint32_t v) {
    return frame.centre(grid.row_of(v), grid.column_of(v), value_of(v));
  };
  const std::uint32_t dimensions = kind <= RasterKind::terrain_with_both_diagonals ? 3 : 2;
  parts.ids = grid.ids(loops);
  const Coordinates& points = parts.coordinates = {
      dimensions, grid.coordinates(dimensions, centre, loops), frame.surface == Surface::sphere};
  add_raster_notes(kind, frame, parts);
  // Flat lengths come from the cell size: positions far from the origin have fewer digits to spare.
  const auto length = [&](std::uint32_t u, std::uint32_t v) {
    const Point a = point_of(points, u);
    const Point b = point_of(points, v);
    if (frame.surface != Surface::plane) return length_over_ground(frame.surface, a, b);
    const double across = grid.column_of(u) == grid.column_of(v) ? 0 : frame.cell_width;
    const double down = grid.row_of(u) == grid.row_of(v) ? 0 : frame.cell_height;
    return euclidean_length({across, down, a[2] - b[2]}, {});
  };
  if (kind == RasterKind::terrain) {
    return edges_in_ranges(grid, loops,
                           [&](std::uint32_t begin, std::uint32_t end, const auto& add) {
                             triangulate(grid, begin, end, length, add);
                           });
  }
  return steps_on(grid, corners_of(kind), loops, [&](std::uint32_t u, std::uint32_t v, bool) {
    const double friction = kind == RasterKind::friction ? (value_of(u) + value_of(v)) / 2 : 1;
    return std::isinf(friction) ? friction : friction * length(u, v);
  });
}

Buffer<Edge> moves_on(const Grid& grid, bool four_connected, Loops& loops) {
  return steps_on(grid, four_connected ? Corners::none : Corners::both_free, loops,
                  [](auto, auto, bool diagonal) { return diagonal ? std::numbers::sqrt2 : 1; });
}

}  // namespace keyportal
