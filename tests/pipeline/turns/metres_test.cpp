// The metres that an oracle keeps are those of its fastest routes.
#include <cmath>
#include <random>

#include "tests/pipeline/turns/rule_book.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/graphs.hpp"
#include "tests/support/traffic.hpp"

namespace keyportal::testing {
namespace {

/// Streets of about `degrees` each, which take from 1 to 100 seconds.
RuleBook town(std::uint32_t seed, double degrees) {
  RuleBook book = RuleBook::random(2 * seed, 300);
  std::mt19937 random(seed);
  std::uniform_real_distribution<> seconds(1, 100);
  for (auto& [arc, length] : book.lengths) length = seconds(random);
  for (double& value : book.coordinates.values) value = degrees * (value + seconds(random) / 400);
  book.coordinates.geographic = true;
  return book;
}

Graph without_turns(const RuleBook& book, bool directed) {
  const Graph graph = book.graph();
  return Graph(GraphParts{.ids = graph.ids(),
                          .edges = {graph.edges().begin(), graph.edges().end()},
                          .coordinates = graph.coordinates(),
                          .directed = true,
                          .keep_directions = directed,
                          .cost = Cost::time});
}

/// Against the routes of an exact oracle without metres, whose lines are measured apart from it.
void check_travels(const Oracle& oracle, std::span<const Location> places, double most_rounding) {
  const Router exact(build(oracle.graph(), {.epsilon = 0}));
  const Router own(oracle);
  const std::size_t count = places.size();
  std::vector<double> seconds(count * count);
  std::vector<double> metres(count * count);
  travel_matrix(oracle, places, places, seconds, metres);
  std::vector<double> alone(count * count);
  location_matrix(oracle, places, places, alone);
  REQUIRE(alone == seconds);
  location_matrix(oracle, places, places, alone, {.metres = true});
  REQUIRE(alone == metres);
  for (std::size_t cell = 0; cell < count * count; ++cell) {
    const Location& source = places[cell / count];
    const Location& target = places[cell % count];
    Travel travel;
    location_travels(oracle, {&source, 1}, {&target, 1}, {&travel, 1});
    REQUIRE((travel.seconds == seconds[cell] && travel.metres == metres[cell]));
    if (source.share == 0 && target.share == 0) {
      REQUIRE(oracle.travel(source.from, target.from).metres == travel.metres);
      REQUIRE(oracle.distance(source.from, target.from) == travel.seconds);
    }
    const Trip trip = exact.trip(source, target);
    REQUIRE(travel.seconds >= trip.route.length * (1 - 1e-12));
    REQUIRE(travel.seconds <=
            trip.route.length + 2 * most_rounding * (trip.route.vertices.size() + 1));
    REQUIRE(own.trip(source, target).route.length == travel.seconds);
    if (std::isinf(travel.seconds)) REQUIRE(std::isinf(travel.metres));
    if (trip.metres)
      REQUIRE(travel.metres == Approx(*trip.metres).margin(0.01 + 1e-4 * travel.seconds));
  }
}

TEST_CASE("Metres are those of the fastest route, with turns or without") {
  const std::uint32_t seed = GENERATE(range(0U, 12U));
  CAPTURE(seed);
  const bool is_continent = seed % 4 == 3;
  const RuleBook book = town(seed, is_continent ? 1 : 0.001);
  const Graph graph = seed % 3 == 0 ? book.graph() : without_turns(book, seed % 3 == 1);
  const Oracle oracle = build(graph, {.epsilon = 0, .keep_metres = true});
  CHECK(oracle.info().keeps_metres);
  CHECK(verify(oracle).violations == 0);
  check_travels(oracle, book.some_places(15), is_continent ? 0x1p-10 : 0x1p-16);
}

TEST_CASE("Every method keeps metres") {
  const RuleBook book = town(1, 0.001);
  BuildOptions options = GENERATE(BuildOptions{.method = Method::thorup}, BuildOptions{.eta = 1},
                                  BuildOptions{.method = Method::additive});
  options.epsilon = 0;
  options.keep_metres = true;
  const Oracle oracle = build(without_turns(book, false), options);
  check_travels(Updater(oracle).apply(Traffic(oracle.graph(), 1, 0).batch(5)), book.some_places(9),
                0x1p-16);
}

TEST_CASE("Metres follow the route through updates, rebuilds and files") {
  const std::uint32_t seed = GENERATE(range(0U, 6U));
  const RuleBook book = town(seed + 6, 0.001);
  const Graph graph = seed % 3 == 0 ? book.graph() : without_turns(book, seed % 3 == 1);
  Oracle rebuilt = build(graph, {.epsilon = 0, .keep_metres = true});
  Updater updater(rebuilt);
  Traffic traffic(graph, seed, 0);
  const ScratchFolder folder;
  for (const std::size_t size : {1, 5, 200}) {
    std::vector<Edge> changes = traffic.batch(size);
    changes.push_back({changes[0].u, changes[0].v, HUGE_VAL});
    rebuilt = rebuild(rebuilt, changes);
    const Oracle updated = updater.apply(changes);
    for (const Oracle& oracle :
         {rebuilt, updated, Oracle::open(folder.write("new.kpo", saved_bytes(updated)))})
      check_travels(oracle, book.some_places(8), 0x1p-16);
  }
}

TEST_CASE("The way to the network counts in the metres too") {
  const Oracle oracle = build(town(0, 0.001).graph(), {.epsilon = 0, .keep_metres = true});
  const Edge arc = oracle.graph().edges()[0];
  const Travel plain = oracle.travel({arc.u}, {arc.v});
  const std::array sources{Location{.from = {arc.u}, .to = {arc.u}, .approach = 72}, Location()};
  std::array<Travel, 2> travels;
  location_travels(oracle, sources, std::vector(2, Location::at({arc.v})), travels);
  CHECK(travels[0].seconds == plain.seconds + 72);
  CHECK(travels[0].metres == Approx(plain.metres + 100));
  CHECK(std::isnan(travels[1].metres));
}

TEST_CASE("Metres need an exact oracle of times on the globe") {
  const Graph graph = town(0, 0.001).graph();
  CHECK_THROWS_WITH(build(graph, {.keep_metres = true}), "keeping metres needs epsilon 0, not 0.1");
  CHECK_THROWS_WITH(build(grid_graph(2, 2), {.epsilon = 0, .keep_metres = true}),
                    "keeping metres needs lengths in seconds: build with --cost time");
  CHECK_THROWS_WITH(build(RuleBook::random(0, 30).graph(), {.epsilon = 0, .keep_metres = true}),
                    "keeping metres needs the longitude and latitude of the vertices");
  const Oracle oracle = build(graph, {.epsilon = 0});
  CHECK_THROWS_AS(oracle.travel({0}, {1}), UsageError);
  CHECK_THROWS_AS(location_travels(oracle, {}, {}, {}), UsageError);
  CHECK_THROWS_AS(travel_matrix(oracle, {}, {}, {}, {}), UsageError);
  CHECK_THROWS_AS(distance_matrix(oracle, {}, {}, {}, {.metres = true}), UsageError);
}

}  // namespace
}  // namespace keyportal::testing
