// Searches by cells, against the same searches on one heap.
#include "stages/support/cells.hpp"

#include <random>

#include "stages/fill/fill.hpp"
#include "stages/support/partition.hpp"
#include "stages/support/search.hpp"
#include "tests/stages/fixture.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::stages {
namespace {

/// Every other vertex, which wakes the two cells until a wave gives up.
void spoil_cells(Network& network) {
  for (std::uint32_t v = 0; v < network.size(); ++v) network.cell[v] = v % 2;
}

/// A grid in which some edges have no length, some are closed, and a few rows are far quicker.
Graph uneven_grid() {
  const Graph grid = testing::grid_graph(130, 130);
  GraphParts parts{grid.ids(), {grid.edges().begin(), grid.edges().end()}, grid.coordinates()};
  std::mt19937 random(1);
  for (Edge& edge : parts.edges) {
    const std::uint32_t draw = random() % 40;
    edge.length = draw > 35 ? HUGE_VAL : draw / (edge.u / 130 % 37 == 0 ? 300.0 : 7.0);
  }
  return Graph(std::move(parts));
}

TEST_CASE("A search by cells finds the very distances of a plain one, and a tree of them") {
  SerialExecutor executor;
  Network network = open_network(uneven_grid());
  REQUIRE(network.cell.size() == network.size());
  if (GENERATE(false, true)) spoil_cells(network);
  const std::vector<std::uint32_t> sources{500, 9001};
  const ShortestPathTree tree = dijkstra(network, sources, executor);
  network.cell = {};
  CHECK((tree.distance == dijkstra(network, sources, executor).distance));
  std::size_t astray = 0;
  for (std::uint32_t v = 0; v < network.size(); ++v) {
    std::uint32_t top = v;
    for (std::uint32_t steps = 0; tree.parent[top] != none && steps < network.size(); ++steps)
      top = tree.parent[top];
    astray += tree.distance[v] < HUGE_VAL && top != sources[0] && top != sources[1];
    if (tree.parent[v] == none) continue;
    const auto around = network.neighbours(v);
    const std::size_t arc =
        network.first[v] + (std::ranges::find(around, tree.parent[v]) - around.begin());
    astray += tree.distance[v] != tree.distance[tree.parent[v]] + network.length[arc];
  }
  CHECK(astray == 0);
}

TEST_CASE("A graph with no small separators gets no cells") {
  CHECK(open_network(testing::random_graph(20'000, 60'000, 1)).cell.empty());
}

/// For each position, the bits of its distances within reach, summed.
std::vector<std::uint64_t> searched_rows(Prepared& prepared, const Searches& searches,
                                         const ScalePlan& plan) {
  std::vector<std::uint64_t> sums(prepared.network.size());
  const auto add = [&](const SweptNode& swept) {
    const Node& node = prepared.shape.node(swept.index);
    for (std::uint32_t row = 0; row < node.separator_size(); ++row) {
      for (std::size_t lane = 0; lane < swept.blocks.size() * block_entries; ++lane) {
        const double distance =
            std::visit([&](auto rows) -> double { return rows[row][lane]; }, swept.rows);
        if (distance < HUGE_VAL)
          sums[node.begin + row] += (lane + 1) * std::bit_cast<std::uint64_t>(distance);
      }
    }
  };
  fill(searches, plan, every_node, add, prepared.executor);
  return sums;
}

TEST_CASE("A Dijkstra sweep by cells gives the very rows of one without") {
  Prepared prepared(uneven_grid(), 0.1, FrontSeparators::any_number, Numbering::by_position);
  Searches searches = prepared.searches(0.1);
  const double reach = GENERATE(HUGE_VAL, 60);
  const ScalePlan plan =
      plan_scale(searches, {.radius = 8, .reach = reach},
                 reach < HUGE_VAL ? Density::sparse : Density::dense, prepared.executor);
  Buffer<std::uint32_t> cells = std::exchange(prepared.network.cell, {});
  REQUIRE(cells.size() >= fewest_vertices_in_cells);
  const auto expected = searched_rows(prepared, searches, plan);
  prepared.network.cell = std::move(cells);
  CHECK((searched_rows(prepared, searches, plan) == expected));
  searches.most_visits_a_vertex = 1;
  CHECK((searched_rows(prepared, searches, plan) == expected));
  spoil_cells(prepared.network);
  CHECK((searched_rows(prepared, searches, plan) == expected));
}

TEST_CASE("The components of a large network are those that a search reaches") {
  SerialExecutor executor;
  const Network network = open_network(testing::random_graph(30'000, 16'000, 1));
  const Partition parts = components(network, executor);
  REQUIRE(parts.count() > 1000);
  for (const std::uint32_t v : {0U, 77U, 12'345U, 29'999U}) {
    const Hops hops = breadth_first(network, v);
    const auto reached = collect(
        executor, network.size(), [&](auto w) { return hops.count[w] != none; },
        [](std::uint32_t w) { return w; });
    CHECK(std::ranges::equal(parts.members(parts.part_of(v)), reached));
    CHECK(reached[parts.local(v)] == v);
  }
}

}  // namespace
}  // namespace keyportal::stages
