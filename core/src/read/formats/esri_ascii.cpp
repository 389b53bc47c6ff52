// ESRI ASCII rasters of heights: a header of keys and values, then the cells row by row from the
// north, broken into lines in any way. Each cell with data is a vertex at its centre.
//
// The format does not say what its cell size is measured in. Where that is degrees, the horizontal
// part of each length is taken on the sphere, in metres like the heights.
#include <map>

#include "core/src/graph/raster.hpp"
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/text/geometry.hpp"

namespace keyportal::read {
namespace {

struct Raster {
  std::uint64_t columns = 0;
  std::uint64_t rows = 0;
  double cell_width = 0;
  double cell_height = 0;
  /// The outer corner of the raster.
  double west = 0;
  double south = 0;
  double no_data = 0;

  [[nodiscard]] double east() const { return west + cell_width * static_cast<double>(columns); }
  [[nodiscard]] double north() const { return south + cell_height * static_cast<double>(rows); }

  [[nodiscard]] bool fits_the_globe() const {
    const double overhang = std::min(std::max(cell_width, cell_height), 5.0);
    return west >= -180 - overhang && east() <= 360 + overhang && south >= -90 - overhang &&
           north() <= 90 + overhang;
  }

  /// Exporters print the lowest float to differing numbers of digits in the header and the cells.
  [[nodiscard]] bool is_data(double height) const {
    const bool lowest_float = no_data < -3e38 && height < -3e38;
    return !std::isnan(height) && height != no_data && !lowest_float;
  }
};

using RasterHeader = std::map<std::string, double>;

/// Leaves `line` at the first line of cells.
RasterHeader read_raster_header(Draft& draft, std::optional<std::string_view>& line) {
  Input& input = draft.input;
  RasterHeader header;
  while ((line = input.next_filled_line('#')) && !is_number(Words(*line).peek())) {
    Words words(*line);
    const std::string key = lower(words.next());
    if (key == "ncols" || key == "nrows") {
      header[key] = static_cast<double>(input.count(words.next(), key, draft.max_vertices()));
    } else if (key == "nodata_value" || key == "nodata") {
      header["nodata_value"] = input.real(words.next(), key);
    } else if (is_one_of(key, {"xllcorner", "xllcenter", "yllcorner", "yllcenter", "cellsize", "dx",
                               "dy"})) {
      header[key] = input.finite(words.next(), key);
    } else {
      input.fail("{} is not a key of an ESRI ASCII header", shown(key));
    }
  }
  return header;
}

Raster raster_of(const RasterHeader& header, const Input& input) {
  const auto value_or = [&](const std::string& key, double otherwise) {
    return header.contains(key) ? header.at(key) : otherwise;
  };
  const auto positive = [&](const std::string& key) {
    if (value_or(key, 0) <= 0) input.fail("the header needs a positive {}", key);
    return header.at(key);
  };
  Raster raster;
  raster.columns = static_cast<std::uint64_t>(positive("ncols"));
  raster.rows = static_cast<std::uint64_t>(positive("nrows"));
  raster.cell_width = positive(header.contains("dx") ? "dx" : "cellsize");
  raster.cell_height = positive(header.contains("dy") ? "dy" : "cellsize");
  raster.west =
      value_or("xllcorner", value_or("xllcenter", raster.cell_width / 2) - raster.cell_width / 2);
  raster.south =
      value_or("yllcorner", value_or("yllcenter", raster.cell_height / 2) - raster.cell_height / 2);
  raster.no_data = value_or("nodata_value", -9999);
  return raster;
}

/// The coordinate system in X.prj beside X.asc, in lower case.
std::string projection_of(const Draft& draft) {
  const std::filesystem::path path = unpacked_path(draft.path).replace_extension(".prj");
  std::error_code ignored;
  if (draft.path == "-" || !std::filesystem::is_regular_file(path, ignored)) return "";
  return lower(trim(Input(path, {}).peek(head_bytes)));
}

CellUnits units_by_projection(const std::string& text) {
  if (text.starts_with("geogc") || (text.starts_with("projection") && contains(text, "geographic")))
    return CellUnits::degrees;
  return text.starts_with("proj") ? CellUnits::metres : CellUnits::automatic;
}

CellUnits units_by_extent(const Raster& raster, const Input& input) {
  const double cell = std::max(raster.cell_width, raster.cell_height);
  if (!raster.fits_the_globe()) return CellUnits::metres;
  if (cell < 0.01) return CellUnits::degrees;
  if (raster.west == 0 && raster.south == 0) return CellUnits::metres;
  if (cell < 0.05) return CellUnits::degrees;
  if (cell >= 1 && raster.east() - raster.west < 360) return CellUnits::metres;
  input.fail("the cell size {} may be in degrees or in metres; say which with --cell-units", cell);
}

Surface surface_under(Draft& draft, const Raster& raster) {
  CellUnits units = draft.options.cell_units;
  const std::string projection = units == CellUnits::automatic ? projection_of(draft) : "";
  if (is_web_mercator(projection)) {
    draft.note(
        "The cells are in Web Mercator, which stretches them; lengths are metres on the ground.");
    return Surface::web_mercator;
  }
  if (contains(projection, "\"mercator"))
    draft.note(
        "Warning: Mercator's projection stretches lengths away from its standard parallel, and "
        "that is not undone.");
  if (units == CellUnits::automatic) units = units_by_projection(projection);
  if (units == CellUnits::automatic) units = units_by_extent(raster, draft.input);
  if (units == CellUnits::metres) {
    draft.note("The cell size {} was taken to be in the unit of the heights.", raster.cell_width);
    return Surface::plane;
  }
  if (!raster.fits_the_globe())
    draft.input.fail("the raster is not in degrees: it does not fit on the globe");
  draft.note(
      "The cell size {} was taken to be in degrees and the heights in metres; lengths are metres.",
      raster.cell_width);
  return Surface::sphere;
}

/// `line` is the first line of cells, if there is one.
Buffer<double> read_heights(Input& input, std::optional<std::string_view> line,
                            const Raster& raster, Loops& loops) {
  const std::uint64_t cells = raster.rows * raster.columns;
  Buffer<double> heights;
  std::uint64_t count = 0;
  const auto read_piece = [&](Input& piece) {
    return read_heights(piece, piece.next_filled_line('#'), raster, serial_loops());
  };
  const auto accept = [&](const Buffer<double>& piece, std::uint64_t /*shift*/) {
    return (count += piece.size()) <= cells;
  };
  for (; line; line = input.next_filled_line('#')) {
    Words words(*line);
    for (std::string_view word = words.next(); !word.empty(); word = words.next()) {
      const double height = input.real(word, "the height");
      if (heights.size() == cells) input.fail("there are more cells than the {} declared", cells);
      if (raster.is_data(height) && !is_usable_coordinate(height))
        input.fail("the height or position {} is out of range", height);
      heights.push_back(height);
    }
    count = heights.size();
    input.read_in_pieces(loops, read_piece, accept,
                         [&](const auto& pieces) { append_runs(loops, heights, pieces); });
  }
  return heights;
}

}  // namespace

void read_esri_ascii(Draft& draft) {
  Input& input = draft.input;
  std::optional<std::string_view> line;
  const Raster raster = raster_of(read_raster_header(draft, line), input);
  const std::uint64_t cells = raster.rows * raster.columns;
  draft.check_vertex_count(cells);
  const RasterFrame frame{raster.west, raster.north(), raster.cell_width, raster.cell_height,
                          surface_under(draft, raster)};
  for (const double edge : {raster.west, raster.east(), raster.south, raster.north()}) {
    if (!is_usable_coordinate(edge)) input.fail("the height or position {} is out of range", edge);
  }
  draft.surface = frame.surface;
  Loops& loops = draft.loops;
  const Buffer<double> heights = read_heights(input, line, raster, loops);
  if (heights.size() < cells) input.fail_cut_short(heights.size(), cells, "cells");
  const Grid grid(
      raster.columns, cells, [&](std::size_t cell) { return raster.is_data(heights[cell]); },
      loops);
  if (grid.vertex_count() < cells)
    draft.note("Cells without data, which are not vertices: {}.", cells - grid.vertex_count());
  input.set_line(0);
  draft.parts.ids = grid.ids(loops);
  const auto centre = [&](std::uint32_t v) {
    return frame.centre(grid.row_of(v), grid.column_of(v), heights[grid.cell_of(v)]);
  };
  draft.parts.coordinates = {3, grid.coordinates(3, centre, loops),
                             frame.surface == Surface::sphere};
  draft.add_raster_edges(
      [&](std::uint32_t begin, std::uint32_t end, const EdgeSink& add) {
        add_terrain_edges(frame, grid, draft.parts.coordinates, begin, end, add);
      },
      [](std::uint32_t /*v*/) { return 0; });
}

}  // namespace keyportal::read
