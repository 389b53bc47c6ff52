// New lengths for an existing graph. A list of changes is an edge list, so it goes through the
// readers of whole graphs and is then matched to the graph, id by id.
#include "core/src/read/changes.hpp"

#include <algorithm>
#include <cmath>
#include <keyportal/read.hpp>
#include <map>

#include "core/src/graph/graph_state.hpp"
#include "core/src/graph/merge_edges.hpp"
#include "core/src/parallel/sort.hpp"
#include "core/src/parallel/thread_loops.hpp"
#include "core/src/read/draft.hpp"
#include "core/src/read/segment_speeds.hpp"
#include "core/src/read/skipping.hpp"

namespace keyportal {
namespace {

/// With the graph's own vertices, in the order in which it stores them.
struct Change {
  Edge edge;
  std::uint64_t line;
  /// It was written from the higher vertex to the lower, of an undirected graph.
  bool turned;
};

class ChangeMatcher {
 public:
  ChangeMatcher(const Graph& graph, read::Draft& draft)
      : graph_(graph),
        draft_(draft),
        is_raster_(draft.format == Format::moving_ai || draft.format == Format::esri_ascii),
        by_position_(draft.format == Format::geojson && draft.options.columns.size() < 2) {
    const Coordinates& points = graph.coordinates();
    for (std::uint32_t v = 0; by_position_ && points.dimensions > 0 && v < graph.vertex_count();
         ++v)
      at_position_.emplace(place_of(points, v), Vertex{v});
  }

  /// Most changes name two ids as the graph has them, and one of its edges. Those are matched in
  /// parallel, and the others in their order, since they may be refused.
  void add_all() {
    Loops& loops = draft_.loops;
    const VertexIds& ids = draft_.parts.ids;
    const auto known = tabulate(loops, ids.size(), [&](std::uint32_t v) {
      const std::optional<std::int64_t> number = ids.number({v});
      const auto found = number ? graph_.ids().find(*number) : graph_.ids().find(ids.name({v}));
      return by_position_ ? no_vertex.index : found.value_or(no_vertex).index;
    });
    struct Run {
      Buffer<Change> matched;
      std::vector<const Edge*> others;
    };
    const auto runs =
        map_ranges(loops, draft_.edges.size(), pass_grain / 4, [&](auto begin, auto end) {
          Run run;
          const Edge* last = nullptr;
          for (const Edge& written : std::span(draft_.edges).subspan(begin, end - begin)) {
            const std::array ends{known[written.u], known[written.v]};
            if (!match(ends[0], ends[1], written, run.matched, last) &&
                !is_unwanted_step(ends, written))
              run.others.push_back(&written);
          }
          return run;
        });
    append_runs(loops, changes_, runs, &Run::matched);
    for (const Run& run : runs) {
      for (const Edge* written : run.others) add(*written);
    }
  }

  [[nodiscard]] bool is_raster() const { return is_raster_; }

  void turn_speeds_into_lengths() {
    for_all(draft_.loops, changes_.size(), [&](std::size_t i) {
      changes_[i].edge.length = read::seconds_at_speed(graph_, changes_[i].edge);
    });
  }

  /// Closes them, except for joins.
  void add_unlisted_edges() {
    const std::span<const Edge> edges = graph_.edges();
    std::vector<bool> listed(edges.size());
    const Edge* last = nullptr;
    for (const Change& change : changes_) {
      last = find_edge_after(last, graph_, change.edge.u, change.edge.v);
      listed[last - edges.data()] = true;
    }
    std::uint64_t closed = 0;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const auto [u, v, length] = edges[i];
      if (listed[i] || kind_between(GraphAccess::details(graph_).marked, u, v) == EdgeKind::join)
        continue;
      ++closed;
      changes_.push_back({{u, v, HUGE_VAL}, 0, false});
    }
    if (closed > 0) draft_.note("Edges that its cells block, now closed: {}.", closed);
  }

  /// Each edge once, with its shortest length.
  std::vector<Edge> merge() {
    Loops& loops = draft_.loops;
    const auto key = [](const Change& change) { return tail_and_head(change.edge); };
    sort_by_key(loops, changes_, key);
    auto firsts = collect(
        loops, changes_.size(),
        [&](auto i) { return i == 0 || key(changes_[i]) != key(changes_[i - 1]); },
        [](std::size_t i) { return i; });
    const auto of_edge = [&](std::size_t i) {
      return std::span(changes_)
          .first(i + 1 < firsts.size() ? firsts[i + 1] : changes_.size())
          .subspan(firsts[i]);
    };
    const auto losers = [&](std::size_t i) {
      const std::span<Change> all = of_edge(i);
      const auto wins = [&](const Change& change) {
        return change.edge.length == all[0].edge.length;
      };
      return std::span(std::partition_point(all.begin(), all.end(), wins), all.end());
    };
    std::vector<Edge> merged = plain_vector<Edge>(loops, firsts.size());
    for_all(loops, merged.size(), [&](std::size_t i) {
      std::ranges::sort(of_edge(i), {},
                        [](const Change& of) { return std::pair(of.edge.length, of.line); });
      merged[i] = changes_[firsts[i]].edge;
    });
    if (const auto lost =
            sum_over(loops, merged.size(), [&](auto i) { return losers(i).size(); })) {
      const auto first =
          find_first(loops, merged.size(), [&](auto i) { return !losers(i).empty(); });
      report(of_edge(first)[0], losers(first)[0], lost);
    }
    if (loops_ > 0) draft_.note("Changes of loops, which an oracle does not keep: {}.", loops_);
    return merged;
  }

 private:
  /// Returns whether the graph has an edge for it. `last` is the one that was found before.
  bool match(std::uint32_t u, std::uint32_t v, const Edge& written, Buffer<Change>& changes,
             const Edge*& last) const {
    const Edge* const there = last = find_edge_after(last, graph_, u, v);
    // An edge of an undirected file stands for whichever of its arcs the graph has.
    const Edge* const back =
        graph_.directed() && !draft_.parts.directed ? find_edge(graph_, v, u) : nullptr;
    for (const Edge* edge : {there, back}) {
      if (edge != nullptr)
        changes.push_back({{edge->u, edge->v, written.length + 0.0},
                           draft_.line_of(written),
                           edge == there && edge->u != u});
    }
    return there != nullptr || back != nullptr;
  }

  void add(const Edge& written) {
    const std::uint64_t line = draft_.line_of(written);
    std::array<std::uint32_t, 2> ends{written.u, written.v};
    for (std::uint32_t& end : ends) {
      end = vertex_of(end, line).index;
      if (end == no_vertex.index) return;
    }
    const auto [u, v] = ends;
    loops_ += u == v ? 1 : 0;
    const Edge* none = nullptr;
    if (u == v || match(u, v, written, changes_, none)) return;
    if (const Edge* const edge = find_changed_edge(graph_, u, v)) {
      // An undirected graph may store it the other way round.
      const Coordinates& points = graph_.coordinates();
      const bool turned = point_of(points, edge->u) != point_of(points, u);
      match(turned ? edge->v : edge->u, turned ? edge->u : edge->v, written, changes_, none);
      return;
    }
    read::refuse_or_skip(
        InputError(draft_.input.name(), line, missing_edge(graph_, u, v, read::shown)), "",
        draft_.options);
  }

  /// With a height only where the graph has levels.
  [[nodiscard]] Point place_of(const Coordinates& points, std::uint32_t v) const {
    const Point point = point_of(points, v);
    return {usual_x(point[0], points.geographic), point[1],
            GraphAccess::details(graph_).levels ? point[2] : 0};
  }

  /// For an edge of a raster that the graph lacks. A terrain keeps its diagonals under new heights,
  /// a 4-connected map gets none, and a raster that was built open stays so round the globe.
  [[nodiscard]] bool is_unwanted_step(const std::array<std::uint32_t, 2>& ends,
                                      const Edge& written) const {
    if (draft_.options.diagonals == Diagonals::both) return false;
    if (!is_raster_ || ends[0] == no_vertex.index || ends[1] == no_vertex.index) return false;
    const Point a = place_of(draft_.parts.coordinates, written.u);
    const Point b = place_of(draft_.parts.coordinates, written.v);
    if (a[0] != b[0] && a[1] != b[1]) return true;
    const Coordinates& own = graph_.coordinates();
    return own.dimensions > 0 && place_of(own, ends[0]) == a && place_of(own, ends[1]) == b;
  }

  /// The points of lines are numbered anew in every file, and so go by their positions.
  Vertex vertex_of(std::uint32_t written, std::uint64_t line) {
    if (by_position_) {
      const Point point = place_of(draft_.parts.coordinates, written);
      if (const auto found = at_position_.find(point); found != at_position_.end())
        return found->second;
      read::refuse_or_skip(
          UnknownVertexError(draft_.input.name(), line,
                             fmt::format("the graph has no vertex at {},{}", point[0], point[1])),
          "", draft_.options);
      return no_vertex;
    }
    const std::string id = draft_.parts.ids.name({written});
    if (const std::optional<Vertex> known = graph_.ids().find(id)) return *known;
    if (const auto found = scientific_ids().find(id); found != scientific_ids().end())
      return found->second;
    if (!is_raster_)
      return read::known_vertex(graph_.ids(), id, draft_.input, line, draft_.options);
    const std::string cause = fmt::format(
        "the graph has no cell {}: only those that were open at the build can be opened again", id);
    read::refuse_or_skip(UnknownVertexError(draft_.input.name(), line, cause), id, draft_.options);
    return no_vertex;
  }

  /// A graph may have "1e+05" as a text, which the reader of changes has made 100000.
  const std::map<std::string, Vertex>& scientific_ids() {
    if (scientific_ids_) return *scientific_ids_;
    std::map<std::string, Vertex>& all = scientific_ids_.emplace();
    const VertexIds& ids = graph_.ids();
    for (std::uint32_t v = 0; ids.kind() == VertexIds::Kind::text && v < ids.size(); ++v) {
      if (const auto number = scientific_integer(ids.name({v})))
        all.emplace(std::to_string(*number), Vertex{v});
    }
    return all;
  }

  void report(const Change& winner, const Change& loser, std::size_t count) {
    const std::string dispute =
        fmt::format("gives the edge between {} and {} the length {}, but line {} gives it {}",
                    graph_.ids().name({loser.edge.u}), graph_.ids().name({loser.edge.v}),
                    loser.edge.length, winner.line, winner.edge.length);
    if (draft_.options.strict) draft_.input.fail_at(loser.line, "this line " + dispute);
    draft_.note("Changes that are lost to a shorter length: {}. Line {} {}.", count, loser.line,
                dispute);
    if (winner.turned != loser.turned) {
      draft_.note(
          "The oracle is undirected, so a {} of one direction is lost; build it with --directed.",
          std::isinf(loser.edge.length) ? "closure" : "change");
    }
  }

  const Graph& graph_;
  read::Draft& draft_;
  Buffer<Change> changes_;
  std::uint64_t loops_ = 0;
  bool is_raster_;
  bool by_position_;
  std::map<Point, Vertex> at_position_;
  std::optional<std::map<std::string, Vertex>> scientific_ids_;
};

}  // namespace

std::vector<Edge> read_changes(const std::filesystem::path& path, const Graph& graph,
                               const ReadOptions& options, std::vector<std::string>* notes) {
  ThreadLoops loops(options.threads);
  return read::read_changes(path, graph, options, notes, loops);
}

std::vector<Edge> read::read_changes(const std::filesystem::path& path, const Graph& graph,
                                     const ReadOptions& options, std::vector<std::string>* notes,
                                     Loops& loops) {
  ReadOptions alike = options;
  alike.directed = graph.directed();
  alike.cost = graph.cost();
  alike.turns = false;
  if (options.speeds) check_takes_speeds(graph);
  if (options.speeds && options.format == Format::automatic) alike.format = Format::edge_list;
  if (options.friction && !GraphAccess::details(graph).friction)
    throw UsageError("the oracle was not built from frictions");
  if (options.keep_levels && !GraphAccess::details(graph).levels)
    throw UsageError("the oracle was not built with levels");
  read::Draft draft = read::read_draft(path, alike, true, Format::edge_list, loops, &graph);
  if (draft.lengths_assumed && !draft.edges.empty()) {
    draft.input.fail_at(draft.line_of(draft.edges.front()),
                        draft.format == Format::edge_list
                            ? "the length is missing: a change is \"u v length\""
                            : "the file has no lengths, which changes need; name them with "
                              "--columns if it has them under another name");
  }
  ChangeMatcher matcher(graph, draft);
  matcher.add_all();
  if (options.speeds) matcher.turn_speeds_into_lengths();
  if (matcher.is_raster()) matcher.add_unlisted_edges();
  std::vector<Edge> changes = matcher.merge();
  if (notes != nullptr) *notes = std::move(draft.parts.notes);
  return changes;
}

std::vector<Edge> read::changes_to(const Graph& whole, const Graph& graph,
                                   const ReadOptions& options) {
  const bool is_raster =
      options.format == Format::moving_ai || options.format == Format::esri_ascii;
  if (is_raster && GraphAccess::details(whole).friction != GraphAccess::details(graph).friction)
    throw UsageError("frictions and other rasters cannot take each other's place");
  ThreadLoops loops(options.threads);
  Draft draft(Input(ByteStream("", nullptr), options.limits), {}, options, false, loops);
  draft.format = options.format;
  draft.parts = {
      .ids = whole.ids(), .coordinates = whole.coordinates(), .directed = whole.directed()};
  draft.edges.assign(whole.edges().begin(), whole.edges().end());
  ChangeMatcher matcher(graph, draft);
  matcher.add_all();
  matcher.add_unlisted_edges();
  return matcher.merge();
}

}  // namespace keyportal
