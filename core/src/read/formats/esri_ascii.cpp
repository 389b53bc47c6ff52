// ESRI ASCII rasters of heights or frictions: a header of keys and values, then the cells row by
// row from the north, broken into lines in any way. Each cell with data is a vertex at its centre.
//
// The format does not say what its cell size is measured in. Where that is degrees, the horizontal
// part of each length is taken on the sphere, in metres like the heights.
#include <map>

#include "core/src/graph/graph_state.hpp"
#include "core/src/graph/raster.hpp"
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/text/systems.hpp"

namespace keyportal::read {
namespace {

struct Raster : RasterFrame {
  double south = 0;
  double no_data = 0;
  RasterKind kind = RasterKind::terrain;

  [[nodiscard]] bool has_frictions() const { return kind == RasterKind::friction; }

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
  raster.north = raster.south + raster.cell_height * static_cast<double>(raster.rows);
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
  if (!contains(text, "geo") && !contains(text, "proj")) return CellUnits::automatic;
  return surface_of_system(text, true) == Surface::sphere ? CellUnits::degrees : CellUnits::metres;
}

CellUnits units_by_extent(const Raster& raster, const Input& input) {
  const double cell = std::max(raster.cell_width, raster.cell_height);
  if (!raster.fits_the_globe()) return CellUnits::metres;
  if (cell < 0.01) return CellUnits::degrees;
  if (raster.west == 0 && raster.south == 0) return CellUnits::metres;
  if (cell < 0.05) return CellUnits::degrees;
  if (cell >= 1 && raster.cell_width * raster.columns < 360) return CellUnits::metres;
  input.fail("the cell size {} may be in degrees or in metres; say which with --cell-units", cell);
}

Surface surface_under(Draft& draft, const Raster& raster) {
  CellUnits units = draft.options.cell_units;
  const std::string projection = units == CellUnits::automatic ? projection_of(draft) : "";
  if (surface_of_system(projection, false) == Surface::web_mercator) {
    draft.note(
        "The cells are in Web Mercator, which stretches them; lengths are metres on the ground.");
    return Surface::web_mercator;
  }
  if (contains(projection, "\"mercator"))
    draft.note(
        "Warning: Mercator's projection stretches lengths away from its standard parallel, and "
        "that is not undone.");
  if (units == CellUnits::automatic) units = units_by_projection(projection);
  if (units == CellUnits::automatic && draft.changed != nullptr &&
      draft.changed->coordinates().dimensions > 0)
    units = draft.changed->coordinates().geographic ? CellUnits::degrees : CellUnits::metres;
  if (units == CellUnits::automatic) units = units_by_extent(raster, draft.input);
  if (units == CellUnits::metres) {
    draft.note("The cell size {} was taken to be in the unit of {}.", raster.cell_width,
               raster.has_frictions() ? "length that the costs are for" : "the heights");
    return Surface::plane;
  }
  if (!raster.fits_the_globe())
    draft.input.fail("the raster is not in degrees: it does not fit on the globe");
  draft.note("The cell size {} was taken to be in degrees and {}.", raster.cell_width,
             raster.has_frictions() ? "the costs to be for one metre"
                                    : "the heights in metres; lengths are metres");
  return Surface::sphere;
}

/// New lengths are read with both diagonals, of which the graph keeps those that it has.
RasterKind kind_of_raster(const Draft& draft) {
  const ReadOptions& options = draft.options;
  if (draft.changed == nullptr && options.friction) return RasterKind::friction;
  if (draft.changed == nullptr)
    return options.diagonals == Diagonals::both ? RasterKind::terrain_with_both_diagonals
                                                : RasterKind::terrain;
  return GraphAccess::details(*draft.changed).friction ? RasterKind::friction
                                                       : RasterKind::terrain_with_both_diagonals;
}

/// NaN for no data.
double cell_in(std::string_view word, Input& input, const Raster& raster) {
  const double value = input.real(word, raster.has_frictions() ? "the friction" : "the height");
  if (!raster.is_data(value)) return NAN;
  if (raster.has_frictions()) {
    if (const char* fault = friction_fault(value)) input.fail("the friction {} {}", value, fault);
  } else if (!is_usable_coordinate(value)) {
    input.fail("the height or position {} is out of range", value);
  }
  return value;
}

/// `line` is the first line of cells, if there is one.
Buffer<double> read_cells(Input& input, std::optional<std::string_view> line, const Raster& raster,
                          Loops& loops) {
  const std::uint64_t declared = raster.rows * raster.columns;
  Buffer<double> cells;
  std::uint64_t count = 0;
  const auto read_piece = [&](Input& piece) {
    return read_cells(piece, piece.next_filled_line('#'), raster, serial_loops());
  };
  const auto accept = [&](const Buffer<double>& piece, std::uint64_t /*shift*/) {
    return (count += piece.size()) <= declared;
  };
  for (; line; line = input.next_filled_line('#')) {
    Words words(*line);
    for (std::string_view word = words.next(); !word.empty(); word = words.next()) {
      cells.push_back(cell_in(word, input, raster));
      if (cells.size() > declared)
        input.fail("there are more cells than the {} declared", declared);
    }
    count = cells.size();
    input.read_in_pieces(loops, read_piece, accept,
                         [&](const auto& pieces) { append_runs(loops, cells, pieces); });
  }
  return cells;
}

}  // namespace

void read_esri_ascii(Draft& draft) {
  Input& input = draft.input;
  std::optional<std::string_view> line;
  Raster raster = raster_of(read_raster_header(draft, line), input);
  const std::uint64_t declared = raster.rows * raster.columns;
  draft.check_vertex_count(declared);
  raster.kind = kind_of_raster(draft);
  raster.surface = surface_under(draft, raster);
  for (const double edge : raster.borders()) {
    if (!is_usable_coordinate(edge)) input.fail("the height or position {} is out of range", edge);
  }
  const Buffer<double> cells = read_cells(input, line, raster, draft.loops);
  if (cells.size() < declared) input.fail_cut_short(cells.size(), declared, "cells");
  input.set_line(0);
  draft.take_raster_edges(raster_edges(raster.kind, raster, cells, draft.parts, draft.loops),
                          [](std::uint32_t /*v*/) { return 0; });
  const auto is_too_long = [&](std::size_t i) {
    return length_fault(draft.edges[i].length) != nullptr;
  };
  if (raster.has_frictions() &&
      find_first(draft.loops, draft.edges.size(), is_too_long) < draft.edges.size())
    input.fail("the cost of a step is above the limit of 1e290");
}

}  // namespace keyportal::read
