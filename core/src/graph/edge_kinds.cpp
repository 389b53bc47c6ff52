#include "core/src/graph/edge_kinds.hpp"

#include <keyportal/errors.hpp>

#include "core/src/graph/merge_edges.hpp"
#include "core/src/parallel/sort.hpp"

namespace keyportal {
namespace {

std::uint64_t marked_ends(const MarkedEdge& edge) { return ends_of({edge.low, edge.high}); }

}  // namespace

MarkedEdges marked_edges(const GraphParts& parts, std::span<const Edge> edges, Loops& loops) {
  if (parts.kinds.size() > edges.size()) throw InputError("", 0, "there are more kinds than edges");
  if (parts.kinds.empty()) return {};
  std::vector<bool> touched(parts.ids.size());
  for (std::size_t i = 0; i < parts.kinds.size(); ++i) {
    if (parts.kinds[i] != EdgeKind::ordinary) touched[edges[i].u] = touched[edges[i].v] = true;
  }
  // The marked ones, and the ordinary ones that may run beside them.
  auto near = collect(
      loops, edges.size(),
      [&](auto i) {
        return touched[edges[i].u] && touched[edges[i].v] && edges[i].u != edges[i].v;
      },
      [&](std::size_t i) {
        const auto [low, high] = std::minmax(edges[i].u, edges[i].v);
        return MarkedEdge{low, high, kind_at(parts, i)};
      });
  sort_by_key(loops, near, [](const MarkedEdge& edge) { return marked_ends(edge); });
  MarkedEdges marked;
  for (const MarkedEdge& edge : near) {
    if (marked.empty() || marked_ends(marked.back()) != marked_ends(edge)) marked.push_back(edge);
    marked.back().kind = std::min(marked.back().kind, edge.kind);
  }
  std::erase_if(marked, [](const MarkedEdge& edge) { return edge.kind == EdgeKind::ordinary; });
  return marked;
}

EdgeKind kind_between(const MarkedEdges& marked, std::uint32_t u, std::uint32_t v) {
  const auto found = std::ranges::lower_bound(marked, ends_of({u, v}), {}, marked_ends);
  return found != marked.end() && marked_ends(*found) == ends_of({u, v}) ? found->kind
                                                                         : EdgeKind::ordinary;
}

}  // namespace keyportal
