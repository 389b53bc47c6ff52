// Points on streets, against a search of the graph with its edges split there.
#include <keyportal/keyportal.hpp>
#include <map>
#include <random>

#include "core/src/graph/geometry.hpp"
#include "core/src/questions/site.hpp"
#include "core/src/questions/space.hpp"
#include "core/src/verify/dijkstra.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::testing {
namespace {

/// Location i becomes the vertex after the graph's own and i more.
Graph split_at(const Graph& graph, std::span<const Location> locations) {
  const std::uint32_t count = graph.vertex_count();
  GraphParts parts{
      .ids = VertexIds::range(count + locations.size()), .directed = true, .keep_directions = true};
  for (const Edge& edge : graph.edges()) {
    parts.edges.push_back(edge);
    if (!graph.directed()) parts.edges.push_back({edge.v, edge.u, edge.length});
  }
  std::map<std::array<std::uint32_t, 3>, std::vector<std::pair<double, std::uint32_t>>> on_street;
  for (std::uint32_t i = 0; i < locations.size(); ++i) {
    const Location& at = locations[i];
    on_street[{at.from.index, at.to.index, at.curve}].emplace_back(at.share, count + i);
  }
  for (auto& [street, stops] : on_street) {
    const auto [there, back] = street_lengths(graph, street[0], street[1], street[2]);
    stops.insert(stops.end(), {{0, street[0]}, {1, street[1]}});
    std::sort(stops.begin(), stops.end());
    for (std::size_t i = 1; i < stops.size(); ++i) {
      const double share = stops[i].first - stops[i - 1].first;
      parts.edges.push_back({stops[i - 1].second, stops[i].second, share == 0 ? 0 : share * there});
      parts.edges.push_back({stops[i].second, stops[i - 1].second, share == 0 ? 0 : share * back});
    }
  }
  return Graph(std::move(parts));
}

/// In clusters near random edges, so that many share one.
std::vector<Position> points_near(const Graph& graph, std::size_t count, double spread) {
  std::mt19937 random(count);
  std::uniform_real_distribution<> share(-0.1, 1.1);
  std::vector<Position> points;
  while (points.size() < count) {
    const Edge edge = graph.edges()[random() % graph.edges().size()];
    const Point a = point_of(graph.coordinates(), edge.u);
    const Point b = point_of(graph.coordinates(), edge.v);
    for (std::size_t i = 0; i < 3; ++i) {
      const double along = share(random);
      points.push_back({std::lerp(a[0], b[0], along) + spread * share(random),
                        std::lerp(a[1], b[1], along) + spread * share(random)});
    }
  }
  return points;
}

struct StreetCheck {
  std::size_t faults = 0;
  std::size_t on_one_street = 0;
  std::size_t unreachable = 0;
};

StreetCheck check_streets(const Oracle& oracle, std::span<const Position> points,
                          bool largest_component) {
  const Snapper snapper(oracle.graph(),
                        {.largest_component = largest_component, .to = SnapTo::street});
  std::vector<Location> locations;
  for (const Position& point : points) locations.push_back(snapper.land(point).location);
  const std::size_t count = locations.size();
  std::vector<double> cells(count * count);
  location_matrix(oracle, locations, locations, cells, {.threads = 1});
  verifying::Dijkstra search(split_at(oracle.graph(), locations));
  const Router router(oracle);
  StreetCheck result;
  for (std::uint32_t i = 0; i < count; ++i) {
    std::vector<double> truth(oracle.graph().vertex_count() + count, HUGE_VAL);
    for (const auto& [vertex, distance] : search.settle(oracle.graph().vertex_count() + i))
      truth[vertex] = distance;
    std::vector<double> answers(count);
    location_distances(oracle, std::vector(count, locations[i]), locations, answers);
    for (std::size_t j = 0; j < count; ++j) {
      const double d = truth[oracle.graph().vertex_count() + j];
      const auto holds = [&](double answer) {
        return answer >= d * (1 - 1e-9) && answer <= d * (1 + oracle.info().epsilon) * (1 + 1e-9);
      };
      const bool routed =
          j > i + 4 || j + 2 < i || holds(router.trip(locations[i], locations[j]).route.length);
      result.faults += holds(answers[j]) && answers[j] == cells[i * count + j] && routed ? 0 : 1;
      result.on_one_street += i != j && locations[i].share > 0 &&
                                      locations[i].from == locations[j].from &&
                                      locations[i].to == locations[j].to
                                  ? 1
                                  : 0;
      result.unreachable += d == HUGE_VAL ? 1 : 0;
    }
  }
  return result;
}

TEST_CASE("Points on streets keep the guarantee, in every kind of direction") {
  const Graph streets = sample_graphs(1, 500)[14].graph;
  std::size_t unreachable = 0;
  for (std::uint32_t kind = 0; kind <= kinds_of_directions; ++kind) {
    const Graph graph = kind == kinds_of_directions
                            ? streets
                            : with_directions(streets, static_cast<Directions>(kind), kind);
    for (const double epsilon : {0.0, 0.5}) {
      INFO("directions " << kind << ", epsilon " << epsilon);
      const StreetCheck result = check_streets(build(graph, {.epsilon = epsilon, .threads = 1}),
                                               points_near(graph, 60, 0.05), false);
      CHECK(result.faults == 0);
      CHECK(result.on_one_street > 10);
      unreachable += result.unreachable;
    }
  }
  CHECK(unreachable > 1000);
}

TEST_CASE("Real one-way streets keep the guarantee, at every rank and between points on them",
          "[real]") {
  const ReadOptions arcs{.directed = true};
  const ReadOptions cars{.highways = Highways::drive, .directed = true, .cost = Cost::time};
  const ReadOptions bicycles{.highways = Highways::bike, .directed = true};
  std::vector<std::pair<std::string, ReadOptions>> files{{"road/rome99.gr", arcs},
                                                         {"road/bremen_dist.gr", arcs},
                                                         {"tables/trafficsim_graph.graphml", arcs}};
  for (const std::string name :
       {"Helsinki.osm.pbf", "bautzen.osm", "krems.osm.gz", "monaco.osm.pbf"})
    files.insert(files.end(), {{"osm/" + name, cars}, {"osm/" + name, bicycles}});
  for (const auto& [name, options] : files) {
    const auto path = real_data(name);
    if (!path) continue;
    const Graph graph = read_graph(*path, options);
    INFO(name << ", " << graph.vertex_count() << " vertices");
    CHECK(graph.report().one_way_arcs > 0);
    for (const double epsilon : {0.1, 0.0}) {
      const Oracle oracle = build(graph, {.epsilon = epsilon});
      CHECK(verify(oracle, {.sources = 12}).violations == 0);
      if (graph.coordinates().dimensions == 0) continue;
      CHECK(check_streets(oracle, points_near(graph, 45, 1e-4), false).faults == 0);
      const StreetCheck connected = check_streets(oracle, points_near(graph, 21, 1e-4), true);
      CHECK(connected.faults + connected.unreachable == 0);
    }
  }
}

TEST_CASE("A point lands on the nearest point of any edge") {
  const bool geographic = GENERATE(false, true);
  const Graph drawn = sample_graphs(0, 150)[11].graph;
  GraphParts parts{drawn.ids(), {drawn.edges().begin(), drawn.edges().end()}, {2, {}, geographic}};
  for (std::uint32_t v = 0; v < drawn.vertex_count(); ++v) {
    const Point point = point_of(drawn.coordinates(), v);
    parts.coordinates.values.insert(
        parts.coordinates.values.end(),
        {std::remainder(179.9 + point[0] / 500, 360), 60 + point[1] / 500});
  }
  const Graph graph(parts);
  const Snapper snapper(graph, {.radius = HUGE_VAL, .to = SnapTo::street});
  const Space space(graph, false);
  for (const Position& position : points_near(graph, 30, 0.02)) {
    const Point point{position.x, position.y, 0};
    double sampled = HUGE_VAL;
    for (const Edge& edge : graph.edges()) {
      for (int step = 0; step <= 40; ++step) {
        const Point on = space.between(point_of(graph.coordinates(), edge.u),
                                       point_of(graph.coordinates(), edge.v), step / 40.0);
        sampled = std::min(sampled, space.length(point, on));
      }
    }
    const auto [at, landed, distance] = snapper.land(position);
    const Point on = space.between(point_of(graph.coordinates(), at.from.index),
                                   point_of(graph.coordinates(), at.to.index), at.share);
    CHECK(distance <= sampled * (1 + 1e-9));
    CHECK(distance == Approx(space.length(point, on)));
    CHECK(space.length({landed.x, landed.y, 0}, on) < 1e-6);
  }
}

/// A straight street of 10 and a one-way crescent of 30 between the same two vertices, and a loop
/// of 20.
GraphParts crescent() {
  return {.ids = VertexIds::range(2),
          .edges = {{0, 1, 10}, {1, 0, 10}, {1, 0, 30}, {1, 1, 20}, {1, 1, 20}},
          .coordinates = {2, {0, 0, 10, 0}},
          .directed = true,
          .keep_directions = true,
          .curves = {{2, {0, 0, 0, 10, 10, 10, 10, 0}},
                     {3, {10, 0, 15, 0, 15, -5, 10, -5, 10, 0}},
                     {4, {10, 0, 10, -5, 15, -5, 15, 0, 10, 0}}}};
}

TEST_CASE("Points land on parallel streets and loops, which survive saving and new lengths") {
  const ScratchFolder folder;
  build(Graph(crescent()), {.epsilon = 0}).save(folder / "crescent.kpo");
  const Oracle oracle = Oracle::open(folder / "crescent.kpo");
  const Snapper snapper(oracle.graph(), {.to = SnapTo::street});
  const Location early = snapper.land({11, 4}).location;
  const Location late = snapper.land({2, 11}).location;
  const Location in_loop = snapper.land({16, -1}).location;
  const Router router(oracle);
  CHECK(router.trip(early, late).route.length == Approx(14));
  CHECK(router.trip(early, late).route.vertices.empty());
  CHECK(router.trip(in_loop, Location::at({0})).route.length == Approx(16));
  const Trip around = router.trip(late, early);
  CHECK(around.route.length == Approx(26));
  CHECK(around.metres.value_or(0) == Approx(26));
  std::vector<double> line;
  for (const Position& position : around.line) line.insert(line.end(), {position.x, position.y});
  CHECK_THAT(line,
             Catch::Approx(std::vector<double>{2, 10, 0, 10, 0, 0, 10, 0, 10, 4}).margin(1e-9));

  const Router closed(rebuild(oracle, std::vector<Edge>{{0, 1, HUGE_VAL}}));
  CHECK(closed.trip(late, early).route.length == HUGE_VAL);
  CHECK(closed.trip(early, late).route.length == Approx(14));
  CHECK(Router(rebuild(oracle, std::vector<Edge>{{1, 0, 40}})).trip(early, late).route.length ==
        Approx(28));
}

TEST_CASE("The way to the network counts if asked, but not from a point to itself") {
  GraphParts parts = crescent();
  parts.cost = GENERATE(Cost::distance, Cost::time);
  const Oracle oracle = build(Graph(parts), {.epsilon = 0});
  const Snapper snapper(oracle.graph(), {.to = SnapTo::street, .add_distance = true});
  const std::vector locations{snapper.land({5, 1}).location, snapper.land({5, -1}).location,
                              Location()};
  std::vector<double> cells(9);
  location_matrix(oracle, locations, locations, cells);
  CHECK(cells[0] == 0);
  CHECK(cells[1] == Approx(parts.cost == Cost::time ? 1.44 : 2));
  CHECK(std::count_if(cells.begin(), cells.end(), [](double cell) { return std::isnan(cell); }) ==
        5);
}

TEST_CASE("A point very near a vertex keeps its digits, whichever vertex is named first") {
  const Oracle oracle = build(Graph(3, std::vector<Edge>{{0, 1, 4}, {1, 2, 4}}), {.epsilon = 0});
  const Router router(oracle);
  const auto check = [&](const Location& from, const Location& to, double expected) {
    double pair = 0;
    double cell = 0;
    location_distances(oracle, {&from, 1}, {&to, 1}, {&pair, 1});
    location_matrix(oracle, {&to, 1}, {&from, 1}, {&cell, 1});
    const double nearest = TargetSet(oracle, {&to, 1}).find(from, {.radius = 9}).at(0).distance;
    for (const double answer : {pair, cell, nearest, router.trip(from, to).route.length})
      CHECK(answer == Approx(expected).epsilon(1e-12));
  };
  for (const Vertex other : {Vertex{0}, Vertex{2}}) {
    const Location near{{1}, other, 1e-17};
    check(near, Location::at({1}), 4e-17);
    check(near, {{1}, other, 3e-17}, 8e-17);
    check(near, {{1}, {2 - other.index}, 2e-17}, 12e-17);
    check({{1}, other, 0.5 - 0x1p-54}, {other, {1}, 0.5 - 0x1p-54}, 0x1p-51);
    check({.from = {1}, .to = other, .share = 1e-17, .approach = 1},
          {.from = {1}, .to = other, .share = 2e-17, .approach = 1}, 2);
  }
}

TEST_CASE("A curve or a location that fits no edge is refused") {
  for (const Curve& curve :
       {Curve{9, {0, 0, 1, 1}}, Curve{0, {0, 0, 1}}, Curve{0, {0, 0, NAN, 1}}}) {
    GraphParts parts = crescent();
    parts.curves = {curve};
    CHECK_THROWS_AS(Graph(parts), InputError);
  }
  GraphParts elsewhere = crescent();
  elsewhere.curves = {{0, {500, 500, 501, 502, 503, 500}}};
  CHECK(Graph(elsewhere).report().notes.size() == 1);

  const Router router(build(grid_graph(2, 2)));
  for (const Location& bad : {Location{{0}, {3}, 0.5}, Location{{0}, {1}, 1.5},
                              Location{{0}, {1}, 0.5, 0}, Location::at({4})})
    CHECK_THROWS_AS(router.trip(bad, Location::at({0})), InputError);
}

}  // namespace
}  // namespace keyportal::testing
