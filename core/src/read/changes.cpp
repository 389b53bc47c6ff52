// New lengths for an existing graph. A list of changes is an edge list, so it goes through the
// readers of whole graphs and is then matched to the graph, id by id.
#include <keyportal/read.hpp>

#include "core/src/graph/merge_edges.hpp"
#include "core/src/read/draft.hpp"

namespace keyportal {
namespace {

std::uint32_t index_in(const Graph& graph, const read::Draft& draft, const Edge& edge,
                       std::uint32_t end) {
  const std::string id = draft.parts.ids.name({end});
  if (const std::optional<Vertex> vertex = graph.ids().find(id)) return vertex->index;
  draft.input.fail_unknown_vertex(draft.line_of(edge.u, edge.v), id);
}

bool has_edge(const Graph& graph, std::uint32_t u, std::uint32_t v) {
  const auto before = [](const Edge& a, const Edge& b) {
    return std::pair(a.u, a.v) < std::pair(b.u, b.v);
  };
  return std::binary_search(graph.edges().begin(), graph.edges().end(),
                            Edge{std::min(u, v), std::max(u, v)}, before);
}

}  // namespace

std::vector<Edge> read_changes(const std::filesystem::path& path, const Graph& graph,
                               const ReadOptions& options) {
  read::Draft draft = read::read_draft(path, options, true, Format::edge_list);
  if (draft.lengths_assumed && draft.format == Format::edge_list) {
    const Edge& first = draft.parts.edges.front();
    draft.input.fail_at(draft.line_of(first.u, first.v),
                        "the length is missing: a change is \"u v length\"");
  }
  for (Edge& edge : draft.parts.edges) {
    const std::uint32_t u = index_in(graph, draft, edge, edge.u);
    const std::uint32_t v = index_in(graph, draft, edge, edge.v);
    if (u != v && !has_edge(graph, u, v)) {
      draft.input.fail_at(
          draft.line_of(edge.u, edge.v),
          fmt::format("the graph has no edge between {} and {}", read::shown(graph.ids().name({u})),
                      read::shown(graph.ids().name({v}))));
    }
    edge = {u, v, edge.length};
  }
  return merge_edges(std::move(draft.parts.edges), false).edges;
}

}  // namespace keyportal
