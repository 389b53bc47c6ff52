// New lengths for an existing graph. A list of changes is an edge list, so it goes through the
// readers of whole graphs and is then matched to the graph, id by id.
#include <algorithm>
#include <cmath>
#include <keyportal/read.hpp>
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
  ChangeMatcher(const Graph& graph, read::Draft& draft) : graph_(graph), draft_(draft) {}

  void add(const Edge& written) {
    const std::uint64_t line = draft_.line_of(written);
    std::array<std::uint32_t, 2> ends{written.u, written.v};
    for (std::uint32_t& end : ends) {
      const std::string id = draft_.parts.ids.name({end});
      end = read::known_vertex(graph_.ids(), id, draft_.input, line, draft_.options).index;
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
    read::refuse_or_skip(
        InputError(draft_.input.name(), line, missing_edge(graph_, u, v, read::shown)), "",
        draft_.options);
  }

  /// A raster lists no edge at a cell that is gone, and a map none that would cut its corner.
  void close_what_is_blocked() {
    const std::span<const Edge> edges = graph_.edges();
    std::vector<bool> listed(edges.size());
    for (const Change& change : changes_)
      listed[find_edge(graph_, change.edge.u, change.edge.v) - edges.data()] = true;
    const auto is_gone = [&](std::uint32_t v) {
      return !draft_.parts.ids.find(graph_.ids().name({v}));
    };
    const std::size_t before = changes_.size();
    for (std::size_t i = 0; i < edges.size(); ++i) {
      if (!listed[i] &&
          (draft_.format == Format::moving_ai || is_gone(edges[i].u) || is_gone(edges[i].v)))
        changes_.push_back({{edges[i].u, edges[i].v, HUGE_VAL}, 0, false});
    }
    if (changes_.size() > before)
      draft_.note("Edges that its cells block, now closed: {}.", changes_.size() - before);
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
    matcher.close_what_is_blocked();
  std::vector<Edge> changes = matcher.merge();
  if (notes != nullptr) *notes = std::move(draft.parts.notes);
  return changes;
}

}  // namespace keyportal
