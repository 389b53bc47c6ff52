// Where an address may land.
#include <keyportal/keyportal.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::testing {
namespace {

using enum EdgeKind;

/// A street from 0 to 1 along y = 10, and beside it a motorway from 2 to 3 along y = 0.
GraphParts street_and_motorway() {
  return {.ids = VertexIds::range(4),
          .edges = {{0, 1, 20}, {2, 3, 500}, {1, 3, 500}},
          .coordinates = {2, {0, 10, 20, 10, 0, 0, 500, 0}},
          .kinds = {ordinary, no_address, no_address}};
}

Graph saved_and_rebuilt(const GraphParts& parts) {
  const ScratchFolder folder;
  build(Graph(parts)).save(folder / "a.kpo");
  rebuild(Oracle::open(folder / "a.kpo"), {}).save(folder / "a.kpo");
  return Oracle::open(folder / "a.kpo").graph();
}

TEST_CASE("A point passes over the edges that have no address, unless it is asked not to") {
  const Graph graph = saved_and_rebuilt(street_and_motorway());
  for (const SnapTo to : {SnapTo::vertex, SnapTo::street}) {
    CHECK(Snapper(graph, {.to = to}).land({1, 1}).position.y == 10);
    CHECK(Snapper(graph, {.to = to, .anywhere = true}).land({1, 1}).position.y == 0);
    CHECK_THROWS_WITH(Snapper(graph, {.to = to}).land({499, 1}),
                      Catch::Contains("radius of 20;") && Catch::Contains("--snap-anywhere"));
  }
}

TEST_CASE("A graph that has nothing else takes points on any edge") {
  GraphParts parts = street_and_motorway();
  parts.kinds[0] = no_address;
  for (const SnapTo to : {SnapTo::vertex, SnapTo::street})
    CHECK(Snapper(Graph(parts), {.to = to}).land({1, 1}).position.y == 0);
  parts.kinds.push_back(join);
  CHECK_THROWS_AS(Graph(parts), InputError);
}

TEST_CASE("A tunnel does not hide the street between the same vertices") {
  GraphParts parts = street_and_motorway();
  parts.edges.push_back({3, 2, 900});
  CHECK(Snapper(Graph(parts), {.to = SnapTo::street}).land({250, -1}).distance == 1);
  parts.curves = {{3, {500, 0, 250, -100, 0, 0}}};
  const Graph graph = saved_and_rebuilt(parts);
  CHECK(Snapper(graph, {.to = SnapTo::street}).land({250, -1}).position.y < -50);
  CHECK(Snapper(graph, {.to = SnapTo::street, .anywhere = true}).land({250, -1}).distance == 1);
}

TEST_CASE("On the globe, a height counts only where the graph has levels") {
  GraphParts parts{
      .ids = VertexIds::range(4),
      .edges = {{0, 1, 70}, {2, 3, 70}, {1, 3, 9}},
      .coordinates = {3, {10, 50, 0, 10.001, 50, 0, 10, 50.00001, 9, 10.001, 50.00001, 9}, true}};
  for (const bool levels : {false, true}) {
    parts.levels = levels;
    const Graph graph = saved_and_rebuilt(parts);
    for (const SnapTo to : {SnapTo::vertex, SnapTo::street}) {
      const Snapper snapper(graph, {.to = to});
      CHECK(snapper.land({10.0002, 50, 8}).position.z == (levels ? 9 : 0));
      CHECK(snapper.land({10.0002, 50}).position.z == 0);
    }
  }
}

TEST_CASE("A rebuild and an updater take changes at a barrier's own node") {
  const Oracle oracle = build(read_graph(KEYPORTAL_SOURCE_DIR "/tests/cases/bollard-update.osm",
                                         {.highways = Highways::drive}),
                              {.epsilon = 0});
  const std::vector<Edge> changes{{oracle.vertex(2).index, oracle.vertex(3).index, 5}};
  for (const Oracle& next : {rebuild(oracle, changes), Updater(oracle).apply(changes)}) {
    CHECK(next.distance(oracle.vertex(-1), oracle.vertex(3)) == 5);
    CHECK(next.distance(oracle.vertex(2), oracle.vertex(3)) > 400);
  }
}

}  // namespace
}  // namespace keyportal::testing
