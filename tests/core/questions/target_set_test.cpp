// Prepared targets, against asking about every one.
#include <keyportal/keyportal.hpp>
#include <random>

#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::testing {
namespace {

using Ranking = std::vector<std::pair<double, std::size_t>>;

Ranking ranking_of(std::span<const Match> matches) {
  Ranking ranking;
  for (const Match& match : matches) ranking.emplace_back(match.distance, match.target);
  return ranking;
}

Ranking by_asking_all(const Oracle& oracle, const Location& source,
                      std::span<const Location> targets, const NearbyLimits& limits, bool towards) {
  std::vector<double> answers(targets.size());
  const std::vector repeated(targets.size(), source);
  const std::span<const Location> sources = repeated;
  location_distances(oracle, towards ? targets : sources, towards ? sources : targets, answers);
  Ranking ranking;
  for (std::size_t i = 0; i < answers.size(); ++i) {
    if (answers[i] <= limits.radius && answers[i] < HUGE_VAL) ranking.emplace_back(answers[i], i);
  }
  std::sort(ranking.begin(), ranking.end());
  ranking.resize(std::min(ranking.size(), limits.count));
  return ranking;
}

/// Vertices, points on a few edges, some with an approach, and one that is not known.
std::vector<Location> mixed_locations(const Graph& graph, std::size_t count) {
  std::mt19937 random(count);
  std::vector<Location> all(1);
  while (all.size() < count) {
    const Edge edge = graph.edges()[random() % (graph.edges().size() / 4) * 4];
    all.push_back({{edge.u}, {edge.v}, random() % 5 / 4.0, Location::plain, random() % 3 / 2.0});
  }
  return all;
}

TEST_CASE("A set of targets finds just what asking about all of them does") {
  const bool towards = GENERATE(false, true);
  const Graph streets = sample_graphs(2, 900)[14].graph;
  const std::vector<std::pair<Graph, BuildOptions>> builds{
      {streets, {.epsilon = 1}},
      {with_directions(streets, Directions::some_one_way, 1), {.epsilon = 0.5}},
      {grid_graph(30, 30), {.epsilon = 0}},
      {grid_graph(30, 30), {.epsilon = 0.2, .method = Method::additive}}};
  for (const auto& [graph, options] : builds) {
    const Oracle oracle = build(graph, options);
    std::vector<Location> vertices;
    for (std::uint32_t v = 0; v < graph.vertex_count(); ++v) vertices.push_back(Location::at({v}));
    const std::vector<Location> sources = mixed_locations(graph, 20);
    for (const std::vector<Location>& targets :
         {vertices, mixed_locations(graph, 1500), mixed_locations(graph, 15)}) {
      const TargetSet away = targets == vertices ? TargetSet(oracle) : TargetSet(oracle, targets);
      const TargetSet set = towards ? away.towards() : away;
      for (const NearbyLimits& limits :
           std::vector<NearbyLimits>{{0}, {1}, {7}, {.radius = 0}, {.radius = 4}, {3, 2.5}, {}}) {
        INFO(targets.size() << " targets, count " << limits.count << ", radius " << limits.radius);
        std::vector<Ranking> found;
        std::vector<Ranking> expected;
        expected.reserve(sources.size());
        for (const Location& source : sources)
          expected.push_back(by_asking_all(oracle, source, targets, limits, towards));
        find_nearby(set, sources, limits,
                    [&](std::size_t source, std::span<const Match> matches) {
                      found.resize(source);
                      found.push_back(ranking_of(matches));
                    },
                    {.threads = 2});
        CHECK((found == expected));
        CHECK((ranking_of(set.find(sources[5], limits)) == expected[5]));
      }
    }
  }
}

TEST_CASE("Finding nearby targets refuses a bad radius, and can be stopped") {
  const TargetSet set(build(grid_graph(5, 5)));
  const std::vector sources(500, Location::at({0}));
  CHECK_THROWS_AS(set.find(sources[0], {.radius = -1}), UsageError);
  const std::stop_source stop;
  CHECK_THROWS_AS(find_nearby(set, sources, {1}, [&](auto, auto) { stop.request_stop(); },
                              {.stop = stop.get_token()}),
                  Cancelled);
}

}  // namespace
}  // namespace keyportal::testing
