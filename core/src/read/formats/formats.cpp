// The table of formats, and the names that options go by.
#include "core/src/read/formats/formats.hpp"

#include <array>
#include <keyportal/errors.hpp>

namespace keyportal {
namespace read {
namespace {

constexpr std::array<FormatEntry, 13> formats{{
    {Format::dimacs, "dimacs", "gr pace col stp", read_dimacs},
    {Format::metis, "metis", "graph", read_metis},
    {Format::matrix_market, "matrix-market", "mtx mm", read_matrix_market},
    {Format::edge_list, "edge-list", "csv tsv edges edgelist el wel cedge", read_edge_list},
    {Format::graphml, "graphml", "", read_graphml},
    {Format::osm, "osm", "pbf", read_osm},
    {Format::off, "off", "", read_off},
    {Format::obj, "obj", "", read_obj},
    {Format::ply, "ply", "", read_ply},
    {Format::stl, "stl", "", read_stl},
    {Format::moving_ai, "moving-ai", "map", read_moving_ai},
    {Format::esri_ascii, "esri-ascii", "asc", read_esri_ascii},
    {Format::geojson, "geojson", "", read_geojson},
}};

/// Lower case, with hyphens for underscores.
std::string option_spelling(std::string_view name) {
  std::string spelling = lower(name);
  std::replace(spelling.begin(), spelling.end(), '_', '-');
  return spelling;
}

}  // namespace

const FormatEntry& entry_of(Format format) {
  for (const FormatEntry& entry : formats) {
    if (entry.format == format) return entry;
  }
  throw UsageError("the format is not one of keyportal::Format");
}

std::filesystem::path unpacked_path(const std::filesystem::path& path) {
  if (!is_one_of(lower(path.extension().string()), {".gz", ".xz", ".bz2"})) return path;
  return std::filesystem::path(path).replace_extension();
}

std::string extension_of(const std::filesystem::path& path) {
  return lower(unpacked_path(path).extension().string()).erase(0, 1);
}

Format format_by_extension(std::string_view extension) {
  for (const FormatEntry& entry : formats) {
    const std::vector<std::string_view> known = Words(entry.extensions).all();
    if (extension == entry.name || std::count(known.begin(), known.end(), extension) > 0) {
      return entry.format;
    }
  }
  return Format::automatic;
}

}  // namespace read

Format parse_format(std::string_view name) {
  const std::string spelling = read::option_spelling(name);
  if (read::is_one_of(spelling, {"auto", "automatic"})) return Format::automatic;
  if (const Format format = read::format_by_extension(spelling); format != Format::automatic)
    return format;
  std::string choices = "auto";
  for (const read::FormatEntry& entry : read::formats) choices += fmt::format(", {}", entry.name);
  throw UsageError(fmt::format("the format {} is not one of {}", read::shown(name), choices));
}

Highways parse_highways(std::string_view name) {
  const std::string spelling = read::option_spelling(name);
  if (spelling == "all") return Highways::all;
  if (spelling == "walk") return Highways::walk;
  if (spelling == "bike") return Highways::bike;
  if (spelling == "drive") return Highways::drive;
  throw UsageError(
      fmt::format("the highway filter {} is not one of all, walk, bike, drive", read::shown(name)));
}

Cost parse_cost(std::string_view name) {
  const std::string spelling = read::option_spelling(name);
  if (spelling == "distance") return Cost::distance;
  if (spelling == "time") return Cost::time;
  throw UsageError(fmt::format("the cost {} is not one of distance, time", read::shown(name)));
}

Diagonals parse_diagonals(std::string_view name) {
  const std::string spelling = read::option_spelling(name);
  if (spelling == "one") return Diagonals::one;
  if (spelling == "both") return Diagonals::both;
  throw UsageError(fmt::format("the diagonals {} are neither one nor both", read::shown(name)));
}

TableDirections parse_directions(std::string_view name) {
  const std::string spelling = read::option_spelling(name);
  if (read::is_one_of(spelling, {"auto", "automatic"})) return TableDirections::automatic;
  if (spelling == "arcs") return TableDirections::arcs;
  if (spelling == "flags") return TableDirections::flags;
  if (spelling == "letters") return TableDirections::letters;
  throw UsageError(fmt::format("the directions {} are not one of auto, arcs, flags, letters",
                               read::shown(name)));
}

CellUnits parse_cell_units(std::string_view name) {
  const std::string spelling = read::option_spelling(name);
  if (read::is_one_of(spelling, {"auto", "automatic"})) return CellUnits::automatic;
  if (read::is_one_of(spelling, {"metres", "meters"})) return CellUnits::metres;
  if (spelling == "degrees") return CellUnits::degrees;
  throw UsageError(
      fmt::format("the cell unit {} is not one of auto, metres, degrees", read::shown(name)));
}

}  // namespace keyportal
