// New lengths for an existing graph. A list of changes is an edge list, so it goes through the
// readers of whole graphs and is then matched to the graph, id by id.
#include <algorithm>
#include <cmath>
#include <keyportal/read.hpp>
#include <map>
#include <tuple>

#include "core/src/graph/graph_state.hpp"
#include "core/src/read/draft.hpp"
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
        by_position_(draft.format == Format::geojson && draft.options.columns.size() < 2) {
    const Coordinates& points = graph.coordinates();
    for (std::uint32_t v = 0; by_position_ && points.dimensions > 0 && v < graph.vertex_count();
         ++v)
      at_position_.emplace(flat_point(points, v), Vertex{v});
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
    if (u == v) return;
    const Edge* const there = find_edge(graph_, u, v);
    // An edge of an undirected file stands for whichever of its arcs the graph has.
    const Edge* const back =
        graph_.directed() && !draft_.parts.directed ? find_edge(graph_, v, u) : nullptr;
    for (const Edge* edge : {there, back}) {
      if (edge != nullptr)
        changes_.push_back(
            {{edge->u, edge->v, written.length + 0.0}, line, edge == there && edge->u != u});
    }
    if (there != nullptr || back != nullptr) return;
    // New heights may choose the other diagonal of a square, which the graph then keeps.
    if (is_same_cell(u, written.u) && is_same_cell(v, written.v)) return;
    read::refuse_or_skip(
        InputError(draft_.input.name(), line, missing_edge(graph_, u, v, read::shown)), "",
        draft_.options);
  }

  /// A raster lists no edge at a cell that is gone, a map none that would cut its corner, and a
  /// terrain only one diagonal of a square.
  void add_unlisted_edges() {
    const std::span<const Edge> edges = graph_.edges();
    std::vector<bool> listed(edges.size());
    for (const Change& change : changes_)
      listed[find_edge(graph_, change.edge.u, change.edge.v) - edges.data()] = true;
    std::uint64_t closed = 0;
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (listed[i]) continue;
      Edge edge{edges[i].u, edges[i].v, HUGE_VAL};
      const std::optional<Vertex> u = draft_.parts.ids.find(graph_.ids().name({edge.u}));
      const std::optional<Vertex> v = draft_.parts.ids.find(graph_.ids().name({edge.v}));
      if (draft_.format == Format::esri_ascii && u && v) {
        if (!is_same_cell(edge.u, u->index) || !is_same_cell(edge.v, v->index)) continue;
        const Coordinates& points = draft_.parts.coordinates;
        edge.length = length_over_ground(draft_.surface, point_of(points, u->index),
                                         point_of(points, v->index));
      }
      closed += std::isinf(edge.length) ? 1 : 0;
      changes_.push_back({edge, 0, false});
    }
    if (closed > 0) draft_.note("Edges that its cells block, now closed: {}.", closed);
  }

  /// Each edge once, with its shortest length.
  std::vector<Edge> merge() {
    const auto key = [](const Change& of) {
      return std::tie(of.edge.u, of.edge.v, of.edge.length, of.line);
    };
    std::sort(changes_.begin(), changes_.end(), [&](auto& a, auto& b) { return key(a) < key(b); });
    std::vector<Edge> merged;
    std::vector<std::pair<const Change*, const Change*>> disputes;
    const Change* winner = nullptr;
    for (const Change& change : changes_) {
      if (winner == nullptr || winner->edge.u != change.edge.u || winner->edge.v != change.edge.v) {
        merged.push_back((winner = &change)->edge);
      } else if (change.edge.length != winner->edge.length) {
        disputes.emplace_back(winner, &change);
      }
    }
    if (!disputes.empty()) report(*disputes[0].first, *disputes[0].second, disputes.size());
    if (loops_ > 0) draft_.note("Changes of loops, which an oracle does not keep: {}.", loops_);
    return merged;
  }

 private:
  static Point flat_point(const Coordinates& points, std::uint32_t v) {
    const Point point = point_of(points, v);
    return {points.geographic && point[0] == -180 ? 180 : point[0], point[1], 0};
  }

  [[nodiscard]] bool is_same_cell(std::uint32_t of_graph, std::uint32_t of_draft) const {
    return draft_.format == Format::esri_ascii && graph_.coordinates().dimensions == 3 &&
           flat_point(graph_.coordinates(), of_graph) ==
               flat_point(draft_.parts.coordinates, of_draft);
  }

  /// The points of lines are numbered anew in every file, and so go by their positions.
  Vertex vertex_of(std::uint32_t written, std::uint64_t line) {
    if (by_position_) {
      const Point point = flat_point(draft_.parts.coordinates, written);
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
    return read::known_vertex(graph_.ids(), id, draft_.input, line, draft_.options);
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
  std::vector<Change> changes_;
  std::uint64_t loops_ = 0;
  bool by_position_;
  std::map<Point, Vertex> at_position_;
  std::optional<std::map<std::string, Vertex>> scientific_ids_;
};

}  // namespace

std::vector<Edge> read_changes(const std::filesystem::path& path, const Graph& graph,
                               const ReadOptions& options, std::vector<std::string>* notes) {
  ReadOptions alike = options;
  alike.directed = graph.directed();
  alike.cost = graph.cost();
  read::Draft draft = read::read_draft(path, alike, true, Format::edge_list);
  if (draft.lengths_assumed && !draft.parts.edges.empty()) {
    draft.input.fail_at(draft.line_of(draft.parts.edges.front()),
                        draft.format == Format::edge_list
                            ? "the length is missing: a change is \"u v length\""
                            : "the file has no lengths, which changes need; name them with "
                              "--columns if it has them under another name");
  }
  ChangeMatcher matcher(graph, draft);
  for (const Edge& edge : draft.parts.edges) matcher.add(edge);
  if (draft.format == Format::moving_ai || draft.format == Format::esri_ascii)
    matcher.add_unlisted_edges();
  std::vector<Edge> changes = matcher.merge();
  if (notes != nullptr) *notes = std::move(draft.parts.notes);
  return changes;
}

}  // namespace keyportal
