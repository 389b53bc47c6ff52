// Graphs from two-dimensional arrays. A cell that is NaN is no vertex.
#include <fmt/core.h>

#include <keyportal/errors.hpp>

#include "apps/python/native/bindings.hpp"
#include "core/src/graph/graph_state.hpp"
#include "core/src/graph/raster.hpp"
#include "core/src/parallel/thread_loops.hpp"
#include "core/src/read/text/systems.hpp"

namespace keyportal::python {
namespace {

Graph raster_graph(RasterKind kind, const Table& table, double west, double north,
                   double cell_width, double cell_height, const std::string& system,
                   bool keep_directions, unsigned threads) {
  if (table.size() > UINT32_MAX - 2)
    throw UsageError("a raster may have up to 4,294,967,293 cells");
  RasterFrame frame{table.shape(1), table.shape(0), west, north, cell_width, cell_height};
  if (!system.empty()) frame.surface = read::surface_of_system(system, frame.fits_the_globe());
  if (system == "OGC:CRS84" && frame.surface != Surface::sphere)
    throw UsageError("the raster is not in degrees: it does not fit on the globe");
  const nb::gil_scoped_release released;
  const std::span cells(table.data(), table.size());
  const bool friction = kind == RasterKind::friction;
  for (std::size_t i = 0; friction && i < cells.size(); ++i) {
    if (const char* fault = friction_fault(cells[i])) {
      throw UsageError(fmt::format("row {}, column {}: the friction {} {}", i / frame.columns,
                                   i % frame.columns, cells[i], fault));
    }
  }
  ThreadLoops loops(threads);
  GraphParts parts{.keep_directions = keep_directions};
  Buffer<Edge> edges = raster_edges(kind, frame, cells, parts, loops);
  return GraphAccess::make(std::move(parts), std::move(edges), loops, {.friction = friction});
}

}  // namespace

void bind_rasters(nb::module_& module) {
  nb::enum_<RasterKind>(module, "RasterKind")
      .value("terrain", RasterKind::terrain)
      .value("terrain_with_both_diagonals", RasterKind::terrain_with_both_diagonals)
      .value("friction", RasterKind::friction)
      .value("map", RasterKind::map)
      .value("four_connected_map", RasterKind::four_connected_map);
  module.def("raster_graph", raster_graph);
}

}  // namespace keyportal::python
