// Snappers, routers and target sets after new lengths, against those of a graph that is made anew.
#include <keyportal/keyportal.hpp>
#include <random>

#include "core/src/graph/graph_state.hpp"
#include "core/src/questions/largest_component.hpp"
#include "core/src/search/components.hpp"
#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::testing {
namespace {

/// It shares nothing with `graph`, and lacks its closed edges.
Graph made_of_open_edges(const Graph& graph) {
  GraphParts parts{.ids = graph.ids(),
                   .coordinates = graph.coordinates(),
                   .directed = graph.directed(),
                   .keep_directions = graph.directed()};
  std::ranges::copy_if(graph.edges(), std::back_inserter(parts.edges),
                       [](const Edge& edge) { return edge.length < HUGE_VAL; });
  return Graph(std::move(parts));
}

/// A third of them close an edge, and the others may reopen one.
std::vector<Edge> closures_and_reopenings(const Graph& graph, std::mt19937& random) {
  std::vector<Edge> changes(graph.edges().size() / 5);
  for (Edge& change : changes) {
    change = graph.edges()[random() % graph.edges().size()];
    change.length = random() % 3 == 0 ? HUGE_VAL : 1.0 + random() % 9;
  }
  return changes;
}

void check_landings(const Oracle& oracle, double side, std::mt19937& random) {
  const Graph fresh = made_of_open_edges(oracle.graph());
  std::uniform_real_distribution<double> coordinate(0, side - 1);
  for (const SnapTo to : {SnapTo::vertex, SnapTo::street}) {
    for (const bool largest : {false, true}) {
      const SnapOptions options{HUGE_VAL, largest, to};
      const Snapper expected(fresh, options);
      for (const Snapper& snapper : {Snapper(oracle, options), Snapper(oracle.graph(), options)}) {
        for (int trial = 0; trial < 40; ++trial) {
          const Position point{coordinate(random), coordinate(random)};
          REQUIRE(snapper.land(point).location == expected.land(point).location);
        }
      }
    }
  }
}

/// The oracle is exact, and the lengths are whole numbers.
void check_searches(const Oracle& oracle, std::mt19937& random) {
  const AllPairs truth(made_of_open_edges(oracle.graph()));
  const std::uint32_t vertices = oracle.graph().vertex_count();
  std::vector<Location> all;
  std::vector<Location> some;
  for (std::uint32_t v = 0; v < vertices; ++v) {
    all.push_back(Location::at({v}));
    if (random() % 10 == 0) some.push_back(all.back());
  }
  const Router router(oracle);
  const std::array sets{std::pair(TargetSet(oracle), all),
                        std::pair(TargetSet(oracle, some), some)};
  for (int trial = 0; trial < 40; ++trial) {
    const std::uint32_t source = random() % vertices;
    const std::uint32_t target = random() % vertices;
    REQUIRE(router.route({source}, {target}).length == truth(source, target));
    for (const auto& [set, targets] : sets) {
      std::map<std::size_t, double> expected;
      for (std::size_t i = 0; i < targets.size(); ++i) {
        if (const double distance = truth(source, targets[i].from.index); distance <= 6)
          expected[i] = distance;
      }
      std::map<std::size_t, double> found;
      for (const Match& match : set.find(all[source], {.radius = 6}))
        found[match.target] = match.distance;
      REQUIRE(found == expected);
    }
  }
}

TEST_CASE("Snappers, routers and target sets follow closures and reopenings") {
  constexpr std::uint32_t side = 16;
  const Graph grid = grid_graph(side, side);
  const Graph graph = GENERATE(0, 1) ? with_directions(grid, Directions::some_one_way, 1) : grid;
  std::mt19937 random(21);
  std::vector<Edge> whole_lengths(graph.edges().begin(), graph.edges().end());
  for (Edge& edge : whole_lengths) edge.length = 1;
  const Oracle first = rebuild(build(graph, {.epsilon = 0}), whole_lengths);
  Updater updater(first);
  for (int batch = 0; batch < 12; ++batch) {
    const Oracle next = updater.apply(closures_and_reopenings(graph, random));
    REQUIRE(&GraphAccess::family(next.graph()) == &GraphAccess::family(graph));
    for (const Oracle& oracle : {next, first}) {
      check_landings(oracle, side, random);
      check_searches(oracle, random);
    }
  }
}

TEST_CASE("With every street closed, a point lands on a vertex") {
  const Oracle open = build(grid_graph(1, 2));
  const SnapOptions streets{.to = SnapTo::street};
  CHECK(Snapper(open, streets).land({0.75, 0}).location.share == 0.75);
  const Oracle closed = rebuild(open, std::vector<Edge>{{0, 1, HUGE_VAL}});
  CHECK(Snapper(closed, streets).land({0.75, 0}).location == Location::at({1}));
}

TEST_CASE("An oracle shows the largest component, whether it wins clearly or by one vertex") {
  constexpr std::uint32_t vertices = 30'001;
  const Graph path = grid_graph(1, vertices);
  const bool directed = GENERATE(false, true);
  const Oracle whole = build(directed ? with_directions(path, Directions::unequal, 1) : path);
  for (const std::vector<std::uint32_t>& cuts : std::vector<std::vector<std::uint32_t>>{
           {}, {1}, {14'000}, {15'000}, {15'001}, {25'000}, {4'000, 8'000, 22'000, 26'000}}) {
    std::vector<Edge> closures;
    closures.reserve(cuts.size());
    for (const std::uint32_t cut : cuts) closures.push_back({cut - 1, cut, HUGE_VAL});
    const Oracle oracle = rebuild(whole, closures);
    const ComponentFilter inside = in_largest_component(oracle);
    std::vector<Vertex> members;
    for (std::uint32_t v = 0; v < vertices; ++v) {
      if (inside(v, v)) members.push_back({v});
    }
    CHECK((members == search::largest_component(oracle.graph())));
  }
}

TEST_CASE("What graphs share keeps none of their edges alive") {
  const Graph graph = grid_graph(5, 5);
  auto edges = std::make_shared<std::vector<Edge>>(graph.edges().begin(), graph.edges().end());
  {
    const Oracle oracle = build(GraphAccess::with_edges(graph, *edges, edges, 0));
    CHECK(Router(oracle).route({0}, {24}).vertices.size() == 9);
    CHECK(TargetSet(oracle).find(Location::at({0}), {.radius = 1.5}).size() == 3);
    CHECK(Snapper(oracle, {{}, true, SnapTo::street}).snap({0, 0}).distance == 0);
    CHECK(edges.use_count() > 1);
  }
  CHECK(edges.use_count() == 1);
}

}  // namespace
}  // namespace keyportal::testing
