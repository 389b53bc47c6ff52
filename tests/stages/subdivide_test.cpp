#include <keyportal/generate.hpp>
#include <set>

#include "stages/shape/node_map.hpp"
#include "stages/shape/separators/coarse_cut.hpp"
#include "stages/shape/separators/flow.hpp"
#include "stages/shape/separators/path_separator.hpp"
#include "stages/support/search.hpp"
#include "tests/stages/fixture.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::stages {
namespace {

std::vector<index::NodeKey> homes_of(const Subdivision& subdivision) {
  std::vector<index::NodeKey> homes(subdivision.order.size());
  for (const Node& node : subdivision.nodes) {
    for (std::uint32_t i = node.begin; i < node.separator_end; ++i)
      homes[subdivision.order[i]] = node.key;
  }
  return homes;
}

std::size_t leaks(const Network& network, const Cut& cut) {
  std::size_t count = 0;
  for (std::uint32_t v = 0; v < network.size(); ++v) {
    for (const std::uint32_t w : network.neighbours(v))
      count += cut.side[v] == left && cut.side[w] == right;
  }
  return count;
}

void check_subdivision(const Network& network, const Subdivision& subdivision) {
  for (const Node& node : subdivision.nodes) {
    if (node.leaf()) continue;
    Buffer<Side> sides(network.size(), separator);
    std::uint32_t held = node.separator_size();
    for (const Side side : {left, right}) {
      if (node.children[side] == none) continue;
      const Node& child = subdivision.nodes[node.children[side]];
      REQUIRE(child.size() <= heaviest_side * node.size());
      for (std::uint32_t i = child.begin; i < child.end; ++i) sides[subdivision.order[i]] = side;
      held += child.size();
    }
    REQUIRE(held == node.size());
    REQUIRE(leaks(network, Cut(sides)) == 0);
  }
  const auto homes = homes_of(subdivision);
  CHECK(std::count(homes.begin(), homes.end(), 0) == 0);
}

TEST_CASE("Separators separate and balance") {
  SerialExecutor executor;
  for (const std::uint32_t seed : {1, 3, 4, 6}) {
    for (const auto& [name, graph] : testing::sample_graphs(seed, 250)) {
      INFO(name);
      Network network = open_network(graph);
      check_subdivision(network, subdivide(network, Separators::small_cuts, executor));
      network = embed(std::move(network), executor);
      check_subdivision(network, subdivide(network, Separators::shortest_paths, executor));
    }
  }
}

/// Two towns, side by side, with `bridges` edges between them, and a few lone vertices.
Network two_towns(std::uint32_t bridges, bool coordinates) {
  constexpr std::uint32_t side = 70;
  const Graph grid = testing::grid_graph(side, 2 * side);
  GraphParts parts{VertexIds::range(grid.vertex_count())};
  if (coordinates) parts.coordinates = grid.coordinates();
  for (const Edge& edge : grid.edges()) {
    const bool over_river = edge.v == edge.u + 1 && edge.v % (2 * side) == side - 9;
    const bool bridge = edge.v / (2 * side) % 20 == 10 && edge.v / (2 * side) < 20 * bridges;
    if (over_river ? bridge : (edge.u * 7 + edge.v * edge.v) % 11 != 0) parts.edges.push_back(edge);
  }
  return open_network(Graph(std::move(parts)));
}

TEST_CASE("Cuts among clumps separate, and find the bridges over a river") {
  SerialExecutor executor;
  const bool coordinates = GENERATE(false, true);
  for (const std::uint32_t bridges : {0, 3}) {
    const Network network = two_towns(bridges, coordinates);
    CoarseNetwork coarse = coarsen(network, executor);
    CHECK(coarse.whole.clumps.size() < network.size() / 10);
    const ClumpCut cut = coarse_cut(coarse.whole, coarse.clumps, executor);
    CHECK(cut.size.balanced());
    CHECK(cut.size.total() == network.size());
    CHECK(cut.size.count[separator] == bridges);
    const Subdivision subdivision = subdivide(network, Separators::small_cuts, executor);
    CHECK(subdivision.nodes[0].separator_size() == bridges);
    const auto restored = restore_subdivision(network, homes_of(subdivision), executor);
    CHECK((restored && restored->order == subdivision.order));
  }
}

TEST_CASE("Any subgraph inherits a subdivision") {
  SerialExecutor executor;
  for (const auto& [name, graph] : testing::sample_graphs(1, 400)) {
    INFO(name);
    const Network network = open_network(graph);
    const DissectedNetwork whole =
        number_by_position(network, subdivide(network, Separators::small_cuts, executor), executor);
    Buffer<std::uint32_t> kept(network.size());
    for (std::uint32_t v = 0; v < kept.size(); ++v) {
      kept[v] = whole.subdivision.order[v] % 20 < 13 ? 0 : none;
    }
    const Partition part(std::move(kept), 1, executor);
    const Network subgraph = induced(whole.network, part, 0, Keep::everything, executor);
    const Subdivision inherited = inherit(whole.subdivision, part.members(0), executor);
    CHECK(restore_subdivision(subgraph, homes_of(inherited), executor));
    CHECK(inherited.nodes.size() <= whole.subdivision.nodes.size());
    CHECK(inherited.mean_exact_row() <= whole.subdivision.mean_exact_row() + most_leaf_vertices);
  }
}

TEST_CASE("Shortest paths take over from a cut that is longer than its portals need be") {
  SerialExecutor executor;
  const Network network = open_network(generate_terrain(2500));
  const Subdivision cuts = subdivide(network, Separators::small_cuts, executor);
  CHECK((subdivide_for_portals(network, 0.1, executor).order == cuts.order));
  const Subdivision paths = subdivide_for_portals(network, 4, executor);
  CHECK((paths.order != cuts.order));
  check_subdivision(network, paths);
}

TEST_CASE("Coordinates that say nothing still give a small, balanced root separator") {
  SerialExecutor executor;
  for (const std::uint32_t spread : {1, 997}) {
    Network network = open_network(testing::grid_graph(60, 60));
    for (std::uint32_t v = 0; v < network.size(); ++v) {
      network.points[v] = {v * v % spread / 1000.0F, v * v * v % spread / 1000.0F, 0};
    }
    const Subdivision subdivision = subdivide(network, Separators::small_cuts, executor);
    check_subdivision(network, subdivision);
    CHECK(subdivision.nodes[0].separator_size() <= 60);
  }
}

TEST_CASE("A flow finds the smallest cut across its corridor") {
  SerialExecutor executor;
  const Graph grid = testing::grid_graph(20, 40);
  std::vector<Edge> edges;
  // A wall with three gates, between columns 22 and 23.
  std::copy_if(grid.edges().begin(), grid.edges().end(), std::back_inserter(edges),
               [](const Edge& edge) {
                 return edge.u % 40 != 22 || edge.v != edge.u + 1 || edge.u / 40 % 7 == 2;
               });
  Network network = open_network(Graph(800, edges));
  network.points = open_network(grid).points;
  const Projection projection(network, axes_from_points(network, executor), executor);
  const Cut cut = minimum_cut(network, projection, projection.corridor(0, 0.2, 0.8), 3, executor);
  CHECK(
      minimum_cut(network, projection, projection.corridor(0, 0.2, 0.8), 2, executor).side.empty());
  CHECK(cut.count[separator] == 3);
  CHECK(leaks(network, cut) == 0);
}

/// Faces as the rotation system traces them, over the arcs that are not set aside.
std::size_t count_faces(const Network& network) {
  std::vector<bool> seen(network.aside.begin(), network.aside.end());
  std::size_t faces = 0;
  for (std::uint32_t start = 0; start < network.size(); ++start) {
    for (std::uint32_t first = network.first[start]; first < network.first[start + 1]; ++first) {
      faces += !seen[first];
      for (std::uint32_t arc = first, tail = start; !seen[arc];) {
        seen[arc] = true;
        const std::uint32_t v = network.head[arc];
        const auto around = network.neighbours(v);
        std::size_t place = std::find(around.begin(), around.end(), tail) - around.begin();
        do {
          arc = network.first[v] + ++place % around.size();
        } while (network.aside[arc] != 0);
        tail = v;
      }
    }
  }
  return faces;
}

TEST_CASE("An embedding meets Euler's formula, from coordinates or without") {
  SerialExecutor executor;
  const Graph terrain = generate_terrain(400);
  for (const Graph& graph :
       {terrain, testing::without_coordinates(terrain), testing::grid_graph(9, 12, true)}) {
    Network network = open_network(graph);
    network = embed(std::move(network), executor);
    REQUIRE(network.embedded());
    const std::size_t edges = std::count(network.aside.begin(), network.aside.end(), 0) / 2;
    CHECK(edges == (graph.vertex_count() == 400 ? graph.edges().size() : 9 * 11 + 8 * 12));
    CHECK(network.size() + count_faces(network) == 2 + edges);
  }
  Network tangle = open_network(testing::random_graph(100, 280, 1));
  tangle = embed(std::move(tangle), executor);
  CHECK_FALSE(tangle.embedded());
}

TEST_CASE("A path separator of a planar graph lies on two shortest paths from one root") {
  SerialExecutor executor;
  Network network = open_network(testing::without_coordinates(generate_terrain(400)));
  network = embed(std::move(network), executor);
  const Cut cut = path_separator(network, executor);
  REQUIRE(cut.balanced());
  CHECK(leaks(network, cut) == 0);
  const auto on_two_root_paths = [&](std::uint32_t root) {
    const auto parent = dijkstra(network, root, executor).parent;
    std::set<std::uint32_t> ends;
    for (std::uint32_t v = 0; v < network.size(); ++v) {
      if (cut.side[v] == separator) ends.insert(v);
    }
    for (const std::uint32_t end : std::set(ends)) {
      for (std::uint32_t v = parent[end]; v != none; v = parent[v]) ends.erase(v);
    }
    return ends.size() <= 2;
  };
  std::size_t roots = 0;
  for (std::uint32_t root = 0; root < network.size(); ++root) roots += on_two_root_paths(root);
  CHECK(roots > 0);
}

TEST_CASE("Keys give common ancestors, distinct slots, and the subdivision back") {
  Prepared prepared(generate_terrain(900), 0.1, FrontSeparators::any_number);
  std::span<const Node> nodes = prepared.shape.subdivision.nodes;
  SerialExecutor serial;
  const NodeMap map = map_nodes(prepared.shape.subdivision, serial);
  std::set<std::uint32_t> slots;
  std::size_t wrong = 0;
  for (std::uint32_t a = 0; a < nodes.size(); ++a) {
    slots.insert(map.hash.find(nodes[a].key, map.pilots.data()));
    for (std::uint32_t b = 0; b < nodes.size(); ++b) {
      std::uint32_t common = a;
      while (nodes[b].begin < nodes[common].begin || nodes[b].end > nodes[common].end)
        common = nodes[common].parent;
      wrong += index::common_ancestor(nodes[a].key, nodes[b].key) != nodes[common].key;
    }
  }
  CHECK(wrong == 0);
  CHECK(slots.size() == nodes.size());

  auto homes = homes_of(prepared.shape.subdivision);
  const auto restored = restore_subdivision(prepared.network, homes, prepared.executor);
  REQUIRE(restored);
  CHECK((restored->order == prepared.shape.subdivision.order && homes_of(*restored) == homes));
  homes[prepared.shape.subdivision.order[0]] = nodes.back().key;
  CHECK_FALSE(restore_subdivision(prepared.network, homes, prepared.executor));
}

}  // namespace
}  // namespace keyportal::stages
