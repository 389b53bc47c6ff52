// From a path to a graph: find the format, run its reader, add coordinates, merge.
#include <keyportal/errors.hpp>
#include <keyportal/read.hpp>

#include "core/src/graph/antimeridian.hpp"
#include "core/src/graph/graph_state.hpp"
#include "core/src/graph/merge_edges.hpp"
#include "core/src/parallel/thread_loops.hpp"
#include "core/src/read/coordinates.hpp"
#include "core/src/read/formats/formats.hpp"
#include "core/src/read/segment_speeds.hpp"
#include "core/src/read/text/foreign.hpp"

namespace keyportal {
namespace read {
namespace {

bool is_binary(std::string_view head, Format expected) {
  if (is_pbf(head) || (head.starts_with("ply") && contains(head, "binary_"))) return true;
  return expected == Format::stl && !is_text_stl(head);
}

Input open_graph_file(const std::filesystem::path& path, const ReadOptions& options) {
  const bool chosen = options.format != Format::automatic;
  const Format expected = chosen ? options.format : format_by_extension(extension_of(path));
  ByteStream bytes = unpack(open_file(path, options), options.limits);
  if (expected != Format::stl) bytes = refuse_foreign_bytes(std::move(bytes));
  if (is_binary(bytes.peek(head_bytes), expected)) return {std::move(bytes), options.limits};
  return {decode(std::move(bytes), options.encoding), options.limits};
}

Format find_format(Draft& draft, Format fallback) {
  const std::string_view head = draft.input.peek(head_bytes);
  if (head.size() < head_bytes && trim(head).empty()) draft.input.fail("the file is empty");
  Format format = draft.options.format;
  if (format == Format::automatic) format = format_by_signature(head);
  const bool in_doubt = format == Format::automatic || format == Format::geojson;
  if (in_doubt && draft.options.format == Format::automatic && draft.options.columns.empty()) {
    if (const std::string_view cause = foreign_text(head, extension_of(draft.path)); !cause.empty())
      draft.input.fail_at(0, std::string(cause));
  }
  if (format == Format::automatic) format = format_by_extension(extension_of(draft.path));
  if (format == Format::automatic) format = format_by_lines(head);
  if (format == Format::automatic) format = fallback;
  if (format == Format::automatic)
    draft.input.fail("its format cannot be told; name it with --format");
  return format;
}

void check_options_apply(const Draft& draft) {
  const Format format = draft.format;
  const auto check = [&](bool given, std::string_view option, bool applies) {
    if (!given || applies) return;
    throw UsageError(fmt::format("{} does not apply to {}, whose format is {}", option,
                                 draft.input.name(), entry_of(format).name));
  };
  const ReadOptions& options = draft.options;
  check(!options.columns.empty(), "a choice of columns",
        format == Format::edge_list || format == Format::graphml || format == Format::geojson);
  check(options.directions != TableDirections::automatic, "a way to read directions",
        (format == Format::edge_list && !options.speeds) || format == Format::geojson);
  check(options.weld, "welding",
        format == Format::off || format == Format::obj || format == Format::ply ||
            format == Format::stl);
  check(options.highways != Highways::all, "a highway filter", format == Format::osm);
  check(options.maxspeed_factor != 1, "a factor of speed limits", format == Format::osm);
  check(options.speeds, "reading speeds", format == Format::edge_list);
  check(options.four_connected, "4-connected movement", format == Format::moving_ai);
  check(options.cell_units != CellUnits::automatic, "a cell unit", format == Format::esri_ascii);
  check(options.friction, "friction", format == Format::esri_ascii);
  check(options.diagonals != Diagonals::one, "a choice of diagonals", format == Format::esri_ascii);
  check(options.join_within != 0, "joining near ends", format == Format::geojson);
  check(options.keep_levels, "keeping levels", format == Format::geojson);
  if (!(options.join_within >= 0 && options.join_within <= Graph::max_length))
    throw UsageError(fmt::format("ends are joined within 0 or more, not {}", options.join_within));
}

/// Those that no file could make right.
void check_driving_options(const ReadOptions& options) {
  if (options.turns && !options.directed) throw UsageError("turns need --directed");
  if (options.maxspeed_factor == 1) return;
  if (!(options.maxspeed_factor >= 0.01 && options.maxspeed_factor <= 100)) {
    throw UsageError(fmt::format("the factor of speed limits is from 0.01 to 100, not {}",
                                 options.maxspeed_factor));
  }
  if (options.cost != Cost::time || options.highways == Highways::walk ||
      options.highways == Highways::bike)
    throw UsageError("a factor of speed limits is for cars, and needs --cost time");
}

void refuse_asymmetry(const Draft& draft) {
  if (!draft.parts.directed) return;
  if (const std::optional<Asymmetry> found =
          merge_edges(draft.edges, true, draft.loops).first_asymmetry) {
    draft.input.fail_at(draft.line_of(found->arc.u, found->arc.v),
                        found->describe(draft.parts.ids));
  }
}

void note_unusual_edges(Draft& draft) {
  if (draft.lengths_assumed) draft.note("No lengths were given, so every edge has length 1.");
  const std::uint64_t closed = sum_over(draft.loops, draft.edges.size(), [&](std::size_t i) {
    return draft.edges[i].length > Graph::max_length;
  });
  if (draft.unread_geometries > 0)
    draft.note("Geometries that are no single line, left out: {}.", draft.unread_geometries);
  if (closed > 0) draft.note("Infinite lengths, which close their edges: {}.", closed);
}

}  // namespace

Draft read_draft(const std::filesystem::path& path, const ReadOptions& options, bool keep_lines,
                 Format fallback, Loops& loops, const Graph* changed) {
  check_driving_options(options);
  Draft draft(open_graph_file(path, options), path, options, keep_lines, loops);
  draft.changed = changed;
  draft.format = find_format(draft, fallback);
  check_options_apply(draft);
  (options.speeds ? read_segment_speeds : entry_of(draft.format).read)(draft);
  draft.input.check_decimal_marks();
  if (draft.parts.ids.size() == 0)
    draft.input.fail_at(0, "the graph is empty: the file holds no vertices");
  if (options.strict && !options.directed) refuse_asymmetry(draft);
  return draft;
}

Graph read_graph(const std::filesystem::path& path, const ReadOptions& options, Loops& loops) {
  if (options.speeds) throw UsageError("speeds are read only as changes to a graph");
  // Without a name to go by, a METIS file could pass for an edge list.
  const Format fallback = path == "-" ? Format::automatic : Format::edge_list;
  Draft draft = read_draft(path, options, options.strict, fallback, loops);
  if (options.cost == Cost::time && draft.format != Format::osm) {
    throw UsageError(fmt::format("a cost does not apply to {}, whose format is {}",
                                 draft.input.name(), entry_of(draft.format).name));
  }
  note_unusual_edges(draft);
  add_coordinates_file(draft);
  if (draft.parts.coordinates.dimensions == 0) draft.parts.curves.clear();
  // A raster that goes round the globe is closed already.
  if (draft.format != Format::esri_ascii) join_at_antimeridian(draft.parts, draft.edges, loops);
  draft.parts.keep_directions = options.directed;
  draft.parts.cost = options.cost;
  if (options.turns && !draft.find_turns)
    draft.note("Only OpenStreetMap files name turns, so this one bans none and charges for none.");
  Graph graph = GraphAccess::make(std::move(draft.parts), std::move(draft.edges), loops,
                                  {.friction = options.friction});
  if (!options.turns) return graph;
  return with_turns(graph, draft.find_turns ? draft.find_turns(graph, loops) : TurnRules(), loops);
}

}  // namespace read

Graph read_graph(const std::filesystem::path& path, const ReadOptions& options) {
  ThreadLoops loops(options.threads);
  return read::read_graph(path, options, loops);
}

}  // namespace keyportal
