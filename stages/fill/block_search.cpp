// A heap for each portal would cost several times what this does. One search puts the vertices
// in the order of their distance from the nearest portal. The portals are neighbours on a
// separator, so most shortest paths from any of them run with that order or against it, and a few
// passes in lanes, forward and backward in turn, leave nothing to improve. Where they do not, each
// lane is finished on the heap. In both cases the result is the least rounded sum over all paths.
#include "stages/fill/block_search.hpp"

#include <numeric>

#include "stages/support/kernels/relax.hpp"
#include "stages/support/kernels/submatrix.hpp"
#include "stages/support/search.hpp"

namespace keyportal::stages {
namespace {

/// In a node this small, a pass or two more cost less than the search for their order.
constexpr std::uint32_t most_vertices_unordered = 48;

template <class Lane>
LaneGraph<Lane> reached_graph(const Network& network, const BlockSources<Lane>& sources,
                              const Reached& reached, Rows<Lane> rows, Workspace& workspace) {
  using Arc = typename LaneGraph<Lane>::Arc;
  const Node& node = sources.node;
  const std::size_t count = reached.order.size();
  std::size_t most_arcs = 0;
  for (const std::uint32_t v : reached.order) most_arcs += network.degree(v);
  const auto first_arc = workspace.take<std::uint32_t>(count + 1);
  const auto arcs = workspace.take<Arc>(most_arcs);
  const auto dirty = workspace.take<std::uint8_t>(round_up(count, cache_line));
  std::uint32_t next = first_arc[0] = 0;
  for (std::size_t i = 0; i < count; ++i) {
    visit_arcs_into<Lane>(network, reached.order[i], node, [&](std::uint32_t head, Lane length) {
      arcs[next] = {reached.row_of[head - node.begin], length};
      next += arcs[next].head != none ? 1 : 0;
    });
    first_arc[i + 1] = next;
  }
  std::fill(dirty.begin(), dirty.end(), 0);
  return {count,
          first_arc.data(),
          arcs.data(),
          rows,
          dirty.data(),
          sources.reach,
          sources.first_lane,
          sources.first_lane + sources.portals.size()};
}

template <class Lane>
void finish_on_heap(const LaneGraph<Lane>& graph, Executor& executor) {
  for (std::size_t lane = graph.first_lane; lane < graph.end_lane; ++lane) {
    executor.advance(0);
    Dijkstra<Lane> search(graph.rows.data + lane, graph.reach, 0, graph.rows.stride);
    for (std::uint32_t v = 0; v < graph.size; ++v) {
      if (graph.dirty[v] != 0) search.resume(v);
    }
    search.run([&](std::uint32_t v, const auto& relax) {
      for (std::uint32_t arc = graph.first_arc[v]; arc < graph.first_arc[v + 1]; ++arc)
        relax(graph.arcs[arc].head, graph.arcs[arc].length);
      return true;
    });
  }
}

}  // namespace

template <class Lane>
Reached find_reached(const Network& network, const BlockSources<Lane>& sources, Reached room,
                     Executor& executor) {
  const Node& node = sources.node;
  if (node.size() <= most_vertices_unordered) {
    std::iota(room.row_of.begin(), room.row_of.end(), 0);
    std::iota(room.order.begin(), room.order.end(), node.begin);
    return room;
  }
  Workspace workspace(executor.scratch());
  const auto distances = workspace.take<Lane>(node.size());
  std::fill(distances.begin(), distances.end(), unreached<Lane>);
  Dijkstra<Lane> search(distances.data(), sources.reach, node.begin);
  for (const std::uint32_t portal : sources.portals) search.offer(portal, 0);
  for (std::size_t i = 0; i < sources.boundary.size(); ++i) {
    const Lane* lanes = sources.shortcuts[i] + sources.first_lane;
    const Lane nearest = *std::min_element(lanes, lanes + sources.portals.size());
    if (nearest > sources.reach) continue;
    visit_arcs_into<Lane>(network, sources.boundary[i], node, [&](std::uint32_t head, Lane length) {
      search.offer(head, nearest + length);
    });
  }
  std::fill(room.row_of.begin(), room.row_of.end(), none);
  std::size_t count = 0;
  search.run([&](std::uint32_t vertex, const auto& relax) {
    visit_arcs_into<Lane>(network, vertex, node, relax);
    room.row_of[vertex - node.begin] = count;
    room.order[count++] = vertex;
    if (count % pass_grain == 0) executor.advance(0);
    return true;
  });
  return {room.order.first(count), room.row_of};
}

template <class Lane>
void fill_distances(const Searches& searches, const BlockSources<Lane>& sources,
                    const Reached& reached, Rows<Lane> rows, Executor& executor) {
  const Node& node = sources.node;
  const RelaxKernels<Lane>& kernels = relax_kernels<Lane>();
  fill_unreached(rows, reached.order.size(), executor);
  Workspace workspace(executor.scratch());
  const LaneGraph<Lane> graph = reached_graph(searches.network, sources, reached, rows, workspace);
  for (std::size_t i = 0; i < sources.portals.size(); ++i) {
    const std::uint32_t row = reached.row_of[sources.portals[i] - node.begin];
    rows[row][sources.first_lane + i] = 0;
    graph.dirty[row] = 1;
  }
  for (std::size_t i = 0; i < sources.boundary.size(); ++i) {
    visit_arcs_into<Lane>(searches.network, sources.boundary[i], node, [&](auto head, Lane length) {
      const std::uint32_t row = reached.row_of[head - node.begin];
      if (row == none) return;
      kernels.lower(rows[row], sources.shortcuts[i], length, sources.reach);
      graph.dirty[row] = 1;
    });
  }
  // Going over a clean vertex takes about a hundredth of a visit.
  const std::size_t allowed = searches.most_visits_a_vertex * graph.size;
  for (std::size_t pass = 0, work = 0; work < allowed; ++pass) {
    const std::size_t visited = kernels.pass(graph, pass % 2 == 1);
    if (visited == 0) return;
    work += visited + graph.size / 100;
    if (graph.size > pass_grain) executor.advance(0);
  }
  finish_on_heap(graph, executor);
}

template Reached find_reached(const Network&, const BlockSources<float>&, Reached, Executor&);
template Reached find_reached(const Network&, const BlockSources<double>&, Reached, Executor&);
template void fill_distances(const Searches&, const BlockSources<float>&, const Reached&,
                             Rows<float>, Executor&);
template void fill_distances(const Searches&, const BlockSources<double>&, const Reached&,
                             Rows<double>, Executor&);

}  // namespace keyportal::stages
