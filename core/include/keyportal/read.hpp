// Reading graphs, and the lists that go with them, from the files that people have.
//
// Every function takes "-" for standard input and unpacks gzip and xz. Each throws InputError,
// which names the file, the line and the cause, or UsageError for options that do not fit the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <keyportal/graph.hpp>
#include <keyportal/ids.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace keyportal {

enum class Format : std::uint8_t {
  automatic,  ///< by the first bytes, and then by the name
  dimacs,     ///< also PACE
  metis,
  matrix_market,
  edge_list,
  graphml,
  osm,  ///< PBF or XML
  off,
  obj,
  ply,
  stl,
  moving_ai,
  esri_ascii,
};

/// Which ways of an OpenStreetMap file become edges.
enum class Highways : std::uint8_t { all, walk, bike, drive };

/// What the cell size of an ESRI terrain is measured in. Heights are metres.
enum class CellUnits : std::uint8_t { automatic, metres, degrees };

/// These take names such as "matrix-market" or "mtx", "drive" and "degrees".
/// They throw UsageError, which lists the choices.
Format parse_format(std::string_view name);
Highways parse_highways(std::string_view name);
CellUnits parse_cell_units(std::string_view name);

/// Bounds that stop a broken or hostile file early. Memory grows with what a file holds, never
/// with what it claims.
struct ReadLimits {
  std::uint64_t max_vertices = 500'000'000;
  /// Counted as written, before any merging.
  std::uint64_t max_edges = 2'000'000'000;
  std::uint64_t max_line_bytes = std::uint64_t{64} << 20;
  /// Unpacked bytes for each packed byte, once 64 MiB have been unpacked.
  std::uint64_t max_expansion = 200;
};

/// Lists of pairs, ids and points use only `columns`, `encoding`, `limits` and `progress`.
struct ReadOptions {
  Format format = Format::automatic;
  /// A DIMACS .co file or a table of "id x y [z]".
  /// By default X.co beside X.gr, or X.cnode beside X.cedge, where there is one.
  std::filesystem::path coordinates{};
  /// The columns to take from a table, by name or by number from 1: source, target and, if there
  /// is one, length. In GraphML, the one attribute that holds the length.
  std::vector<std::string> columns{};
  /// Refuse one-way arcs and unequal opposite arcs.
  bool strict = false;
  Highways highways = Highways::all;
  /// No diagonal moves on a Moving AI map.
  bool four_connected = false;
  CellUnits cell_units = CellUnits::automatic;
  /// Such as "windows-1252". UTF-8, UTF-16 and UTF-32 are recognised without it.
  std::string encoding{};
  ReadLimits limits{};
  /// Called now and then with what is being read, and how much of that is done, from 0 to 1.
  /// A pipe stays at 0.
  std::function<void(std::string_view what, double fraction)> progress{};
};

/// Graph::report says what was merged, dropped or assumed.
Graph read_graph(const std::filesystem::path& path, const ReadOptions& options = {});

/// New lengths for edges of `graph`, as rebuild takes them: "u v length" lines, where "inf" closes
/// an edge, or a whole graph in any format. Each edge comes once, with its shortest length.
std::vector<Edge> read_changes(const std::filesystem::path& path, const Graph& graph,
                               const ReadOptions& options = {});

struct Pairs {
  std::vector<Vertex> sources{};
  std::vector<Vertex> targets{};
};

/// Two ids a line. Like the other lists of ids, throws UnknownVertexError for one not in `ids`.
/// Only standard input may be empty.
Pairs read_pairs(const std::filesystem::path& path, const VertexIds& ids,
                 const ReadOptions& options = {});

/// The same in bounded memory. `consume` gets the pairs in order, in batches, and has had every
/// pair read so far before the reader waits for more input or throws.
void stream_pairs(const std::filesystem::path& path, const VertexIds& ids,
                  const std::function<void(const Pairs&)>& consume,
                  const ReadOptions& options = {});

/// One id a line, in order and with any repeats.
std::vector<Vertex> read_ids(const std::filesystem::path& path, const VertexIds& ids,
                             const ReadOptions& options = {});

/// "x y" or "x y z" on every line. `geographic` is set where a header says longitude and latitude.
Coordinates read_points(const std::filesystem::path& path, const ReadOptions& options = {});

/// A line of a Moving AI .scen file.
struct ScenarioQuery {
  Vertex source{};
  Vertex target{};
  double length = 0;
  /// The true length lies within this of the published one.
  double rounding = 0;
};

/// `ids` are those of the map that the scenario was made for. Queries from or to a blocked cell are
/// left out and counted in `skipped`; more than one for every 20 others is an UnknownVertexError.
std::vector<ScenarioQuery> read_scenario(const std::filesystem::path& path, const VertexIds& ids,
                                         const ReadOptions& options = {},
                                         std::uint64_t* skipped = nullptr);

}  // namespace keyportal
