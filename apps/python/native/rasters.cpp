// Graphs from two-dimensional arrays. A cell that is NaN is no vertex.
#include <keyportal/errors.hpp>

#include "apps/python/native/bindings.hpp"
#include "core/src/graph/raster.hpp"

namespace keyportal::python {
namespace {

RasterFrame make_frame(double west, double north, double cell_width, double cell_height,
                       bool geographic, bool web_mercator) {
  return {west, north, cell_width, cell_height,
          geographic     ? Surface::sphere
          : web_mercator ? Surface::web_mercator
                         : Surface::plane};
}

/// Sets the ids and the coordinates.
Grid place_cells(const Table& cells, const RasterFrame& frame, std::uint32_t dimensions,
                 GraphParts& parts) {
  if (cells.size() > UINT32_MAX - 2)
    throw UsageError("a raster may have up to 4,294,967,293 cells");
  Loops& loops = serial_loops();
  Grid grid(
      cells.shape(1), cells.size(),
      [&](std::size_t cell) { return !std::isnan(cells.data()[cell]); }, loops);
  const bool geographic = frame.surface == Surface::sphere;
  const auto centre = [&](std::uint32_t v) {
    const Point point =
        frame.centre(grid.row_of(v), grid.column_of(v), cells.data()[grid.cell_of(v)]);
    if (geographic && !fits_the_globe(point))
      throw UsageError("the raster is not in degrees: it does not fit on the globe");
    return point;
  };
  parts.coordinates = {dimensions, grid.coordinates(dimensions, centre, loops), geographic};
  parts.ids = grid.ids(loops);
  return grid;
}

Graph terrain_graph(const Table& heights, const RasterFrame& frame, bool keep_directions) {
  GraphParts parts{.keep_directions = keep_directions, .threads = 1};
  const Grid grid = place_cells(heights, frame, 3, parts);
  add_terrain_edges(frame, grid, parts.coordinates, 0, grid.vertex_count(),
                    [&](std::uint32_t u, std::uint32_t v, double length) {
                      parts.edges.push_back({u, v, length});
                    });
  return Graph(std::move(parts));
}

Graph map_graph(const Table& cells, const RasterFrame& frame, bool four_connected,
                bool keep_directions) {
  GraphParts parts{.keep_directions = keep_directions, .threads = 1};
  const Grid grid = place_cells(cells, frame, 2, parts);
  const EdgeSink add = [&](std::uint32_t u, std::uint32_t v, double /*cells*/) {
    parts.edges.push_back({u, v,
                           ground_length(frame.surface, point_of(parts.coordinates, u),
                                         point_of(parts.coordinates, v))});
  };
  for (std::uint32_t vertex = 0; vertex < grid.vertex_count(); ++vertex)
    add_moves(grid, vertex, four_connected, add);
  return Graph(std::move(parts));
}

}  // namespace

void bind_rasters(nb::module_& module) {
  using Released = nb::call_guard<nb::gil_scoped_release>;
  nb::class_<RasterFrame>(module, "RasterFrame").def_static("make", make_frame);
  module.def("terrain_graph", terrain_graph, Released());
  module.def("map_graph", map_graph, Released());
}

}  // namespace keyportal::python
