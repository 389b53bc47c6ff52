// The options' names and help, each in one place.
#include "apps/cli/options.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cctype>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <keyportal/errors.hpp>

namespace keyportal::cli {
namespace {

namespace fs = std::filesystem;

/// The power of 1024 that a unit such as "G", "gb" or "GiB" stands for, or -1.
int unit_power(std::string unit) {
  for (char& letter : unit) letter = std::toupper(static_cast<unsigned char>(letter));
  if (unit.empty() || unit == "B") return 0;
  const std::size_t place = std::string_view("KMGT").find(unit[0]);
  const std::string rest = unit.substr(1);
  const bool known =
      place != std::string_view::npos && (rest.empty() || rest == "B" || rest == "IB");
  return known ? static_cast<int>(place) + 1 : -1;
}

std::uint64_t parse_size(const std::string& text) {
  double number = 0;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
  const int power = unit_power(end);
  const double bytes = std::ldexp(number, 10 * power);
  if (power < 0 || !(bytes >= 1 && bytes < 0x1p63)) {
    throw UsageError(fmt::format("'{}' is not a size such as 512M or 8G", text));
  }
  return static_cast<std::uint64_t>(bytes);
}

}  // namespace

Options join(std::initializer_list<Options> groups) {
  Options all;
  for (const Options& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

Options OracleFile::options() {
  return {required(positional("FILE", path, "An oracle from 'keyportal build'")),
          flag("--skip-checksums", skip_checksums, "Open sooner, and miss an altered distance")};
}

Oracle OracleFile::open(unsigned threads) const {
  return Oracle::open(path, {.verify_checksums = !skip_checksums, .threads = threads});
}

Options list_options(ReadOptions& reading) {
  return {option("--columns", "A,B,...", reading.columns,
                 "The columns to read from a table, by name or by number from 1"),
          option("--encoding", "NAME", reading.encoding,
                 "Such as windows-1252; Unicode is recognised without it")};
}

Options graph_options(ReadOptions& reading) {
  ReadLimits& limits = reading.limits;
  return join({
      {choice_option("--format", reading.format, parse_format,
                     "dimacs, metis, matrix-market, edge-list, graphml, osm, off, obj, ply,\n"
                     "stl, moving-ai, esri-ascii or geojson (default: by content and name)")},
      list_options(reading),
      {custom_option(
           "--coordinates", "FILE",
           [&reading](const std::string& path) { reading.coordinates = path; },
           "A .co file or 'id x y' lines (default: a .co or .cnode beside the graph)"),
       flag("--directed", reading.directed, "Keep the directions of arcs and one-way streets"),
       choice_option("--directions", reading.directions, parse_directions,
                     "What a table's rows say: auto (default), arcs (each is one arc),\n"
                     "flags (one-way is yes or no) or letters (it is B, F or T)"),
       flag("--strict", reading.strict,
            "Refuse one-way or unequal opposite arcs, and changes that disagree"),
       choice_option("--highways", reading.highways, parse_highways,
                     "OpenStreetMap ways to keep: all (default), walk, bike or drive"),
       choice_option("--cost", reading.cost, parse_cost,
                     "OpenStreetMap lengths: distance (default) in metres, or time in seconds"),
       option("--maxspeed-factor", "F", reading.maxspeed_factor,
              "Cars go at F times a posted limit (default 1; OSRM takes 0.8)"),
       flag("--four-connected", reading.four_connected, "No diagonal moves on a Moving AI map"),
       flag("--weld", reading.weld, "Join the vertices of a mesh that coincide"),
       choice_option("--cell-units", reading.cell_units, parse_cell_units,
                     "An ESRI terrain's cell size is in metres or degrees"),
       flag("--friction", reading.friction,
            "An ESRI raster's cells are the cost of crossing one unit of length"),
       choice_option("--diagonals", reading.diagonals, parse_diagonals,
                     "Of a terrain's squares: one (default), the shorter, or both"),
       option("--join-within", "D", reading.join_within,
              "Join the ends of lines that are at most D apart; metres on the globe"),
       flag("--keep-levels", reading.keep_levels, "Lines meet only where their heights agree too"),
       option("--max-vertices", "N", limits.max_vertices,
              fmt::format("Refuse more vertices (default {})", limits.max_vertices)),
       option("--max-edges", "N", limits.max_edges,
              fmt::format("Refuse more edges (default {})", limits.max_edges)),
       size_option("--max-line", limits.max_line_bytes,
                   fmt::format("Refuse a longer line (default {}M)", limits.max_line_bytes >> 20)),
       option("--max-expansion", "N", limits.max_expansion,
              fmt::format("Refuse a higher compression ratio (default {})", limits.max_expansion))},
  });
}

Option threads_option(unsigned& threads) {
  return option("--threads", "N", threads, "Default: all that the process may use");
}

Option metres_option(bool& metres) {
  return flag("--metres", metres, "The metres along each fastest route, in place of its seconds");
}

Option json_option(bool& json) { return flag("--json", json, "Print the figures as JSON"); }

Option size_option(std::string names, std::uint64_t& bytes, std::string help) {
  return custom_option(
      std::move(names), "SIZE", [&bytes](const std::string& text) { bytes = parse_size(text); },
      std::move(help));
}

void check_output(const std::string& path, std::initializer_list<std::string> inputs) {
  if (path.empty() || path == "-") throw UsageError("the output needs a file name");
  std::error_code unknown;
  if (fs::is_directory(path, unknown)) throw UsageError(path + ": cannot write: it is a folder");
  for (const std::string& input : inputs) {
    if (fs::equivalent(path, input, unknown)) {
      throw UsageError(path + ": the output would replace an input");
    }
  }
  if (fs::is_other(path, unknown) || fs::is_symlink(path, unknown)) return;
  if (access(fs::absolute(path).parent_path().c_str(), W_OK) != 0) {
    throw UsageError(path + ": cannot write: " + std::generic_category().message(errno));
  }
}

}  // namespace keyportal::cli
