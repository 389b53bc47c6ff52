// Oracles with turns, against a plain search.
#include <cmath>

#include "core/src/graph/graph_state.hpp"
#include "core/src/verify/subject.hpp"
#include "tests/pipeline/turns/rule_book.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/traffic.hpp"

namespace keyportal::testing {
namespace {

/// Without optimisation, as under the sanitizers, a seed takes thirty times as long.
#ifdef NDEBUG
constexpr std::uint32_t seed_step = 1;
#else
constexpr std::uint32_t seed_step = 13;
#endif

double epsilon_of(std::uint32_t seed) { return std::array{0.0, 0.1, 0.01, 1.0}[seed / 20 % 4]; }

bool holds(const Oracle& oracle, double truth, double answer) {
  return answer >= truth * (1 - 1e-9) && answer <= truth * (1 + oracle.info().epsilon) * (1 + 1e-9);
}

std::vector<Location> all_vertices(const RuleBook& book) {
  std::vector<Location> all;
  for (std::uint32_t v = 0; v < book.vertex_count; ++v) all.push_back(Location::at({v}));
  return all;
}

/// Pairs whose answer breaks the guarantee, or differs between the ways to ask.
std::size_t faults(const RuleBook& book, const Oracle& oracle, std::span<const Location> places) {
  std::vector<double> cells(places.size() * places.size());
  location_matrix(oracle, places, places, cells, {.threads = 1});
  std::size_t count = 0;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const std::vector<double> truth = book.distances(places[i], places);
    std::vector<double> batch(places.size());
    location_distances(oracle, std::vector(places.size(), places[i]), places, batch);
    for (std::size_t j = 0; j < places.size(); ++j) {
      const bool plain = places[i].share == 0 && places[j].share == 0;
      count += holds(oracle, truth[j], batch[j]) && cells[i * places.size() + j] == batch[j] &&
                       (!plain || oracle.distance(places[i].from, places[j].from) == batch[j])
                   ? 0
                   : 1;
    }
  }
  return count;
}

/// With the whole edges that its two ends lie on.
RuleBook::Path whole_path(const Location& source, const Route& route, const Location& target) {
  RuleBook::Path path;
  const auto add_far_end = [&](const Location& place, Vertex near) {
    if (place.share > 0) path.push_back((near == place.from ? place.to : place.from).index);
  };
  add_far_end(source, route.vertices.front());
  for (const Vertex vertex : route.vertices) path.push_back(vertex.index);
  add_far_end(target, route.vertices.back());
  return path;
}

/// A square of two-way streets from 0 to 3, with a tail from 0 to 4.
GraphParts square() {
  return {.ids = VertexIds::range(5),
          .edges = {{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 0, 1}, {0, 4, 1}},
          .keep_directions = true};
}

Oracle square_with(const Turns& turns) {
  return build(Graph(square()).with_turns(turns), {.epsilon = 0});
}

TEST_CASE("All pairs of vertices obey random bans and turn costs") {
  const std::uint32_t seed = GENERATE(range(0U, 400U, seed_step));
  CAPTURE(seed);
  const RuleBook book = RuleBook::random(seed, 20 + seed % 50);
  const Oracle oracle = build(book.graph(), {.epsilon = epsilon_of(seed)});
  REQUIRE(faults(book, oracle, all_vertices(book)) == 0);
  CHECK(verify(oracle).violations == 0);
  CHECK(oracle.info().turns);
  CHECK(oracle.info().vertices == book.vertex_count);
  CHECK(oracle.info().edges == book.lengths.size());
}

TEST_CASE("Points on streets obey turns, and their routes are legal") {
  const std::uint32_t seed = GENERATE(range(0U, 160U, seed_step));
  CAPTURE(seed);
  const RuleBook book = RuleBook::random(seed, 60);
  const Oracle oracle = build(book.graph(), {.epsilon = epsilon_of(seed)});
  const std::vector<Location> places = book.some_places(24);
  REQUIRE(faults(book, oracle, places) == 0);
  const Router router(oracle);
  std::size_t bad_routes = 0;
  for (const Location& source : places) {
    const std::vector<double> truth = book.distances(source, places);
    for (std::size_t j = 0; j < places.size(); ++j) {
      const Route route = router.trip(source, places[j]).route;
      bad_routes += holds(oracle, truth[j], route.length) ? 0 : 1;
      if (route.vertices.empty()) continue;
      const double walked = book.length_of(whole_path(source, route, places[j]));
      bad_routes += walked < HUGE_VAL ? 0 : 1;
      if (source.share > 0 || places[j].share > 0) continue;
      bad_routes += walked == Approx(route.length) && route.vertices.front() == source.from &&
                            route.vertices.back() == places[j].from &&
                            router.route(source.from, places[j].from).vertices == route.vertices
                        ? 0
                        : 1;
    }
  }
  CHECK(bad_routes == 0);
}

TEST_CASE("A larger graph with turns has the same bytes on any threads, and opens again",
          "[slow]") {
  const std::uint32_t seed = GENERATE(2U, 10U, 26U, 34U, 38U);
  const RuleBook book = RuleBook::random(seed, 12'000);
  const Oracle oracle = build(book.graph(), {.epsilon = epsilon_of(seed), .threads = 1});
  const std::string bytes = saved_bytes(oracle);
  CHECK(bytes.size() == oracle.info().bytes);
  CHECK((saved_bytes(build(book.graph(), {.epsilon = epsilon_of(seed), .threads = 3})) == bytes));
  const ScratchFolder folder;
  const Oracle opened = Oracle::open(folder.write("turns.kpo", bytes));
  CHECK(faults(book, opened, book.some_places(6)) == 0);
  CHECK((saved_bytes(opened) == bytes));
  CHECK(opened.roles(0).size() == book.vertex_count);
}

TEST_CASE("Rebuilds and updates keep the turns") {
  const std::uint32_t seed = GENERATE(range(0U, 40U, seed_step));
  CAPTURE(seed);
  RuleBook book = RuleBook::random(2 * seed + seed % 2, 150);
  const BuildOptions options{.epsilon = epsilon_of(2 * seed)};
  const ScratchFolder folder;
  Oracle rebuilt = Oracle::open(folder.write("old.kpo", saved_bytes(build(book.graph(), options))));
  Updater updater(rebuilt);
  Traffic traffic(rebuilt.graph(), seed, 20);
  for (const std::size_t size : {1, 0, 3, 40, 1}) {
    const std::vector<Edge> changes = traffic.batch(size);
    for (const Edge& change : changes) book.lengths[{change.u, change.v}] = change.length;
    CHECK_THROWS_AS(updater.apply(std::vector<Edge>{{0, book.vertex_count, 1}}), InputError);
    const Oracle updated = updater.apply(changes);
    rebuilt = rebuild(rebuilt, changes);
    REQUIRE(faults(book, updated, book.some_places(12)) == 0);
    REQUIRE((saved_bytes(rebuilt) == saved_bytes(build(book.graph(), options))));
    const Oracle opened = Oracle::open(folder.write("new.kpo", saved_bytes(updated)));
    REQUIRE(faults(book, opened, book.some_places(6)) == 0);
    CHECK(updated.info().bytes == opened.info().bytes);
    CHECK(updated.info().components == rebuilt.info().components);
  }
}

TEST_CASE("The nearest targets under turns are those with the least answers", "[slow]") {
  const RuleBook book = RuleBook::random(GENERATE(16U, 18U, 36U), 2000);
  const Oracle oracle = build(book.graph(), {.epsilon = GENERATE(0.0, 0.2)});
  const std::vector<Location> places = book.some_places(900);
  const bool towards = GENERATE(false, true);
  const TargetSet targets(oracle, places);
  for (const Location& source : std::span(places).first(20)) {
    std::vector<double> all(places.size());
    const std::vector<Location> same(places.size(), source);
    location_distances(oracle, towards ? places : same, towards ? same : places, all);
    std::erase(all, HUGE_VAL);
    std::ranges::sort(all);
    all.resize(std::min<std::size_t>(all.size(), 4));
    std::vector<double> found;
    for (const Match& match : (towards ? targets.towards() : targets).find(source, {.count = 4}))
      found.push_back(match.distance);
    REQUIRE(found == all);
  }
}

TEST_CASE("Points in the largest component reach each other under turns") {
  const RuleBook book = RuleBook::random(2 * GENERATE(range(0U, 30U)), 200);
  const Oracle oracle = build(book.graph());
  const Snapper snapper(oracle, {.radius = HUGE_VAL,
                                 .largest_component = true,
                                 .to = GENERATE(SnapTo::vertex, SnapTo::street)});
  std::vector<Location> places;
  for (std::size_t i = 0; i < book.coordinates.values.size(); i += 2)
    places.push_back(
        snapper.land({book.coordinates.values[i] + 0.3, book.coordinates.values[i + 1] + 0.2})
            .location);
  std::vector<double> cells(places.size() * places.size());
  location_matrix(oracle, places, places, cells);
  CHECK(std::ranges::count(cells, HUGE_VAL) == 0);
}

TEST_CASE("A route turns round only at a junction or a dead end, unless a turn says so") {
  const Turn ban{3, 0, 4, HUGE_VAL};
  const Turn closed{3, 2, 1, HUGE_VAL};
  CHECK(square_with({{ban}}).distance({3}, {4}) == 4);
  CHECK(square_with({{ban, closed}}).distance({3}, {4}) == HUGE_VAL);
  const Turn round{0, 1, 0, 0.25};
  const Oracle allowed =
      build(square_with({{ban, closed, round}}).graph().with_turns({{round}}), {.epsilon = 0});
  const Route route = Router(allowed).route({3}, {4});
  CHECK(route.length == 4.5);
  CHECK(route.vertices == std::vector<Vertex>{{3}, {0}, {1}, {0}, {4}});
}

TEST_CASE("Verifying notices an oracle that ignores turns") {
  const Oracle careless = build(Graph(square()), {.epsilon = 0});
  const verifying::Subject subject{square_with({{{3, 0, 4, 1}}}).graph(), Method::gu_xu, 0,
                                   std::bind_front(&Oracle::distance, careless),
                                   std::bind_front(&Oracle::distances, careless)};
  CHECK(verify_subject(subject, VerifyOptions()).violations == 1);
}

TEST_CASE("The turns of a hub are refused before they are made") {
  GraphParts star{.ids = VertexIds::range(30'000), .keep_directions = true};
  for (std::uint32_t leaf = 1; leaf < 30'000; ++leaf) star.edges.push_back({0, leaf});
  CHECK_THROWS_AS(build(Graph(star).with_turns({{{1, 0, 2, 1}}}), {.memory_limit = 1U << 30}),
                  MemoryLimitError);
}

TEST_CASE("Turns that fit no arcs are refused") {
  CHECK_THROWS_WITH(square_with({{{0, 2, 3, 1}}}), "for turn 0, the graph has no arc from 0 to 2");
  CHECK_THROWS_WITH(square_with({{{0, 1, 9, 1}}}),
                    "turn 0 names vertex index 9, out of range for 5 vertices");
  CHECK_THROWS_WITH(square_with({{{0, 1, 2, -1}}}), "the cost -1 of turn 0 is negative");
  CHECK_THROWS_WITH(square_with({{}, {{0, 1}}}), "banned path 0 has fewer than three vertices");
  CHECK_THROWS_WITH(square_with({{}, {{0, 1, 2, 4}}}),
                    "for banned path 0, the graph has no arc from 2 to 4");
  CHECK_THROWS_AS(Graph().with_turns({}), UsageError);
  CHECK(build(Graph(GraphParts{.keep_directions = true}).with_turns({})).info().turns);
}

}  // namespace
}  // namespace keyportal::testing
