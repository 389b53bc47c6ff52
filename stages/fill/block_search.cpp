// A heap for each portal would cost several times what this does. One search puts the vertices
// in the order of their distance from the nearest portal. The portals are neighbours on a
// separator, so most shortest paths from any of them run with that order or against it, and a few
// passes in lanes, forward and backward in turn, leave nothing to improve. Where they do not, each
// lane is finished on the heap. In both cases the result is the least rounded sum over all paths.
//
// A large node does both steps by cells, each of which has its rows together.
#include "stages/fill/block_search.hpp"

#include <bit>
#include <numeric>

#include "core/src/parallel/sort.hpp"
#include "stages/support/cell_search.hpp"
#include "stages/support/kernels/relax.hpp"
#include "stages/support/kernels/submatrix.hpp"

namespace keyportal::stages {
namespace {

/// In a node this small, a pass or two more cost less than the search for their order.
constexpr std::uint32_t most_vertices_unordered = 48;

bool has_cells(const Network& network, std::size_t vertices) {
  return !network.cell.empty() && vertices >= fewest_vertices_in_cells;
}

/// Calls offer(position, distance) for where the search from all portals together starts.
template <class Lane, class Offer>
void start_search(const Network& network, const BlockSources<Lane>& sources, const Offer& offer) {
  for (const std::uint32_t portal : sources.portals) offer(portal, 0);
  for (std::size_t i = 0; i < sources.boundary.size(); ++i) {
    const Lane* lanes = sources.shortcuts[i] + sources.first_lane;
    const Lane nearest = *std::min_element(lanes, lanes + sources.portals.size());
    if (nearest > sources.reach) continue;
    visit_arcs_into<Lane>(network, sources.boundary[i], sources.node,
                          [&](std::uint32_t head, Lane length) { offer(head, nearest + length); });
  }
}

template <class Lane>
Reached reach_by_cells(const Network& network, const BlockSources<Lane>& sources, Reached room,
                       Executor& executor) {
  const Node& node = sources.node;
  const auto cell = std::span(network.cell).subspan(node.begin, node.size());
  auto distances = tabulate(executor, node.size(), [](auto /*v*/) { return unreached<Lane>; });
  CellSearch<Lane> search(cell, distances, {}, sources.reach, executor);
  start_search(network, sources,
               [&](auto v, Lane distance) { search.offer(v - node.begin, distance); });
  const auto arcs = [&](std::uint32_t v, const auto& visit) {
    visit_arcs_into<Lane>(network, node.begin + v, node,
                          [&](auto head, Lane length) { visit(head - node.begin, length); });
  };
  std::move(search).run(arcs, executor);
  auto order = collect(
      executor, node.size(), [&](std::size_t v) { return distances[v] < unreached<Lane>; },
      [](std::uint32_t v) { return v; });
  sort_by_key(executor, order, [&](std::uint32_t v) {
    return std::uint64_t{cell[v]} << 32 | std::bit_cast<std::uint64_t>(double{distances[v]}) >> 32;
  });
  for_all(executor, node.size(), [&](std::size_t v) { room.row_of[v] = none; });
  for_all(executor, order.size(), [&](std::uint32_t row) {
    room.order[row] = node.begin + order[row];
    room.row_of[order[row]] = row;
  });
  return {room.order.first(order.size()), room.row_of};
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

/// The passes in lanes over the vertices that were reached.
template <class Lane>
struct LaneSearch {
  const Searches& searches;
  const BlockSources<Lane>& sources;
  const Reached& reached;
  Rows<Lane> rows;
  const Network& network = searches.network;
  const RelaxKernels<Lane>& kernels = relax_kernels<Lane>();

  /// An arc from one cell's row to another's.
  struct Crossing {
    std::uint32_t tail;
    std::uint32_t head;
    Lane length;
  };

  void as_one_cell(Executor& executor) const {
    Workspace workspace(executor.scratch());
    const std::size_t count = reached.order.size();
    const LaneGraph<Lane> graph = room_for(0, count, degrees(0, count), workspace);
    link(graph, 0, [](const Crossing& /*none*/) {});
    start([&](std::uint32_t row) { graph.dirty[row] = 1; }, executor);
    settle(graph, executor);
  }

  /// Returns false if the wave gives up.
  bool by_cells(Executor& executor) const {
    const auto cell_at = [&](std::size_t row) { return network.cell[reached.order[row]]; };
    auto first = collect(
        executor, reached.order.size(),
        [&](std::size_t row) { return row == 0 || cell_at(row) != cell_at(row - 1); },
        [](std::uint32_t row) { return row; });
    const std::size_t cells = first.size();
    first.push_back(reached.order.size());
    const auto arcs = map_ranges(executor, cells, 1,
                                 [&](auto i, auto next) { return degrees(first[i], first[next]); });
    Workspace workspace(executor.scratch());
    std::vector<LaneGraph<Lane>> graphs;
    for (std::size_t i = 0; i < cells; ++i)
      graphs.push_back(room_for(first[i], first[i + 1], arcs[i], workspace));
    Buffer<std::uint32_t> cell_of_row(reached.order.size());
    const auto leaving = map_ranges(executor, cells, 1, [&](std::size_t i, std::size_t next) {
      std::fill(cell_of_row.begin() + first[i], cell_of_row.begin() + first[next], i);
      std::vector<Crossing> own;
      link(graphs[i], first[i], [&](const Crossing& arc) { own.push_back(arc); });
      return own;
    });

    Wave wave(cells);
    const auto wake = [&](std::uint32_t row) {
      const std::uint32_t cell = cell_of_row[row];
      graphs[cell].dirty[row - first[cell]] = 1;
      wave.wake(cell,
                std::min(*std::min_element(rows[row], rows[row] + block_entries), sources.reach));
    };
    const auto hand_over = [&](std::uint32_t cell) {
      for (const Crossing& arc : leaving[cell]) {
        if (kernels.lower(rows[arc.head], rows[arc.tail], arc.length, sources.reach))
          wake(arc.head);
      }
    };
    start(wake, executor);
    return wave.run(
        executor, [&](auto cell, Executor& inner) { settle(graphs[cell], inner); }, hand_over);
  }

  [[nodiscard]] std::size_t degrees(std::size_t begin, std::size_t end) const {
    std::size_t sum = 0;
    for (const std::uint32_t v : reached.order.subspan(begin, end - begin))
      sum += network.degree(v);
    return sum;
  }

  LaneGraph<Lane> room_for(std::size_t begin, std::size_t end, std::size_t arcs,
                           Workspace& workspace) const {
    return {end - begin,
            workspace.take<std::uint32_t>(end - begin + 1).data(),
            workspace.take<typename LaneGraph<Lane>::Arc>(arcs).data(),
            rows.from(begin),
            workspace.take<std::uint8_t>(round_up(end - begin, cache_line)).data(),
            sources.reach,
            sources.first_lane,
            sources.first_lane + sources.portals.size()};
  }

  /// Fills in the graph of the rows from `begin` on, and calls leave(crossing) for their other
  /// arcs.
  template <class Leave>
  void link(const LaneGraph<Lane>& graph, std::uint32_t begin, const Leave& leave) const {
    const Node& node = sources.node;
    std::uint32_t next = graph.first_arc[0] = 0;
    for (std::uint32_t i = 0; i < graph.size; ++i) {
      visit_arcs_into<Lane>(network, reached.order[begin + i], node,
                            [&](std::uint32_t head, Lane length) {
                              const std::uint32_t row = reached.row_of[head - node.begin];
                              const bool inside = row - begin < graph.size;
                              graph.arcs[next] = {row - begin, length};
                              next += inside ? 1 : 0;
                              if (!inside && row != none) leave(Crossing{begin + i, row, length});
                            });
      graph.first_arc[i + 1] = next;
    }
    std::fill_n(graph.dirty, round_up(graph.size, cache_line), 0);
  }

  /// Sets the starting values, and calls lowered(row) for each row that has one.
  template <class Lowered>
  void start(const Lowered& lowered, Executor& executor) const {
    const Node& node = sources.node;
    fill_unreached(rows, reached.order.size(), executor);
    for (std::size_t i = 0; i < sources.portals.size(); ++i) {
      const std::uint32_t row = reached.row_of[sources.portals[i] - node.begin];
      rows[row][sources.first_lane + i] = 0;
      lowered(row);
    }
    for (std::size_t i = 0; i < sources.boundary.size(); ++i) {
      visit_arcs_into<Lane>(network, sources.boundary[i], node, [&](auto head, Lane length) {
        const std::uint32_t row = reached.row_of[head - node.begin];
        if (row != none && kernels.lower(rows[row], sources.shortcuts[i], length, sources.reach))
          lowered(row);
      });
    }
  }

  /// Leaves no vertex dirty.
  void settle(const LaneGraph<Lane>& graph, Executor& executor) const {
    // Going over a clean vertex takes about a hundredth of a visit.
    const std::size_t allowed = searches.most_visits_a_vertex * graph.size;
    for (std::size_t pass = 0, work = 0; work < allowed; ++pass) {
      const std::size_t visited = kernels.pass(graph, pass % 2 == 1);
      if (visited == 0) return;
      work += visited + graph.size / 100;
      if (graph.size > pass_grain) executor.advance(0);
    }
    finish_on_heap(graph, executor);
    std::fill_n(graph.dirty, graph.size, 0);
  }
};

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
  if (has_cells(network, node.size())) return reach_by_cells(network, sources, room, executor);
  Workspace workspace(executor.scratch());
  const auto distances = workspace.take<Lane>(node.size());
  std::fill(distances.begin(), distances.end(), unreached<Lane>);
  Dijkstra<Lane> search(distances.data(), sources.reach, node.begin);
  start_search(network, sources, [&](auto v, Lane distance) { search.offer(v, distance); });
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
  const LaneSearch<Lane> search{searches, sources, reached, rows};
  if (!has_cells(searches.network, sources.node.size()) || !search.by_cells(executor))
    search.as_one_cell(executor);
}

template Reached find_reached(const Network&, const BlockSources<float>&, Reached, Executor&);
template Reached find_reached(const Network&, const BlockSources<double>&, Reached, Executor&);
template void fill_distances(const Searches&, const BlockSources<float>&, const Reached&,
                             Rows<float>, Executor&);
template void fill_distances(const Searches&, const BlockSources<double>&, const Reached&,
                             Rows<double>, Executor&);

}  // namespace keyportal::stages
