// Reading graphs, and the lists that go with them, from the files that people have.
//
// Every function takes "-" for standard input and unpacks gzip and xz. Each throws InputError,
// which names the file, the line and the cause, or UsageError for options that do not fit the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <keyportal/errors.hpp>
#include <keyportal/graph.hpp>
#include <keyportal/ids.hpp>
#include <span>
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
  geojson,
};

/// Which ways of an OpenStreetMap file become edges.
enum class Highways : std::uint8_t { all, walk, bike, drive };

/// What the cell size of an ESRI terrain is measured in. Heights are metres.
enum class CellUnits : std::uint8_t { automatic, metres, degrees };

/// How many of its diagonals each square of a terrain has. One is the shorter.
enum class Diagonals : std::uint8_t { one, both };

/// What the rows of a table, or the lines of a map, say of their directions.
enum class TableDirections : std::uint8_t {
  automatic,
  arcs,     ///< each is one arc, whatever its columns say
  flags,    ///< a one-way column says yes or no, or T or F for these
  letters,  ///< it says B for both ways, F for forward and T for backward
};

/// These take names such as "matrix-market" or "mtx", "drive", "degrees" and "time".
/// They throw UsageError, which lists the choices.
Format parse_format(std::string_view name);
Highways parse_highways(std::string_view name);
CellUnits parse_cell_units(std::string_view name);
Cost parse_cost(std::string_view name);
Diagonals parse_diagonals(std::string_view name);
TableDirections parse_directions(std::string_view name);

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

/// Lists of pairs, ids and points use only `columns`, `encoding`, `limits`, `progress`,
/// `id_column`, `skip_bad` and `ignore_heights`.
struct ReadOptions {
  Format format = Format::automatic;
  /// A DIMACS .co file or a table of "id x y [z]".
  /// By default X.co beside X.gr, or X.cnode beside X.cedge, where there is one.
  std::filesystem::path coordinates{};
  /// The columns to take from a table, by name or by number from 1: source, target and, if there
  /// is one, length. In GraphML, the one attribute that holds the length. In GeoJSON, either.
  std::vector<std::string> columns{};
  /// Refuse one-way arcs, unequal opposite arcs, and changes that disagree.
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
  /// Keep the directions of arcs and of one-way streets.
  bool directed = false;
  /// The lengths of an OpenStreetMap file are metres, or seconds.
  Cost cost = Cost::distance;
  /// In a list of points, the column with their own ids, by name or by number from 1. By default
  /// the one that the header calls so, if any.
  std::string id_column{};
  /// If set, it is told of an unknown id or edge, or of a point without coordinates, and reading
  /// goes on. A list then has `no_vertex` or NaN in that place, and changes leave it out. `written`
  /// is the field as the file has it.
  std::function<void(const InputError& error, std::string_view written)> skip_bad{};
  /// Join the vertices of a mesh that lie at exactly the same place, by edges of length 0.
  bool weld = false;
  /// The most threads that read a large graph, or changes; 0 takes what the process may use. The
  /// callbacks run on the calling thread.
  unsigned threads = 0;
  /// Automatically, two-way rows are one arc each where they come with their opposite rows.
  TableDirections directions = TableDirections::automatic;
  /// A raster's cells are the cost of crossing one unit of length. Each has eight neighbours, and a
  /// step costs its length times the mean of its two cells.
  bool friction = false;
  Diagonals diagonals = Diagonals::one;
  /// Join the ends of lines that are at most this far apart, in the unit that lines are measured
  /// in.
  double join_within = 0;
  /// Lines meet only where their heights agree too, as the floors of a building do.
  bool keep_levels = false;
  /// Of a list of points, take only x and y.
  bool ignore_heights = false;
  /// With `directed`: obey OpenStreetMap's turn restrictions and streets for local traffic, and if
  /// the cost is time, charge for turns, signals and gates. Other formats get empty Turns.
  bool turns = false;
  /// Cars go at this many times a posted limit.
  double maxspeed_factor = 1;
  /// Changes are a table of "u v km/h", as for lengths_at_speeds. Further columns are passed over.
  bool speeds = false;
};

/// Graph::report says what was merged, dropped or assumed.
Graph read_graph(const std::filesystem::path& path, const ReadOptions& options = {});

/// New lengths for edges of `graph`, as rebuild takes them: "u v length" lines, where "inf" closes
/// an edge, or a whole graph in any format. Each edge comes once, with its shortest length; in a
/// directed graph, each arc. `notes` gets sentences on what was assumed, and on changes that
/// disagree. A map closes what it blocks, and a terrain what it has no data for. Directions, cost,
/// turns, friction, diagonals, joins and levels are those of `graph`, whatever `options` says.
std::vector<Edge> read_changes(const std::filesystem::path& path, const Graph& graph,
                               const ReadOptions& options = {},
                               std::vector<std::string>* notes = nullptr);

/// The changes after which these edges are travelled at the speeds, in km/h, that stand in place of
/// their lengths; 0 closes one. Throws UsageError unless the graph's cost is time, and InputError
/// for a bad speed or an edge that the graph does not have.
std::vector<Edge> lengths_at_speeds(const Graph& graph, std::span<const Edge> speeds);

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
/// Under a header, a z that is left empty is NaN. The file may also be GeoJSON with a point in each
/// feature.
Coordinates read_points(const std::filesystem::path& path, const ReadOptions& options = {});

struct PointList {
  Coordinates points{};
  /// For each row. There are no ids where the file has no such column.
  std::vector<std::string> ids{};
  std::vector<std::uint64_t> lines{};
};

/// The same points, with what the file says of their rows.
PointList read_point_list(const std::filesystem::path& path, const ReadOptions& options = {});

/// Two points on every line, which come in turn. A header such as "x1,y1,x2,y2" or
/// "from_lon,from_lat,to_lon,to_lat" decides their columns.
PointList read_point_pairs(const std::filesystem::path& path, const ReadOptions& options = {});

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
