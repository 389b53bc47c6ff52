// verify is shown oracles with known faults, and must find each.
#include <algorithm>
#include <cmath>
#include <keyportal/bench.hpp>
#include <keyportal/build.hpp>
#include <keyportal/errors.hpp>
#include <random>

#include "core/src/search/components.hpp"
#include "core/src/verify/promise.hpp"
#include "core/src/verify/subject.hpp"
#include "tests/support/catch.hpp"

namespace keyportal::verifying {
namespace {

constexpr double inf = std::numeric_limits<double>::infinity();
constexpr std::uint32_t long_path = 100;
constexpr std::uint32_t short_path = 11;

/// Two paths of unit edges, with a closed edge between them.
Graph two_paths(std::uint32_t first = long_path) {
  std::vector<Edge> edges;
  for (std::uint32_t v = 1; v < first + short_path; ++v) {
    edges.push_back({v - 1, v, v == first ? inf : 1});
  }
  return {first + short_path, edges};
}

using Distortion = std::function<double(double distance, Vertex u)>;

Subject distorted(const Distortion& distort, Method method = Method::gu_xu,
                  std::uint32_t first = long_path) {
  const auto distance = [distort, first](Vertex u, Vertex v) {
    const bool connected = (u.index < first) == (v.index < first);
    return distort(connected ? std::abs(static_cast<double>(u.index) - v.index) : inf, u);
  };
  return {two_paths(first), method, 0.1, distance,
          [distance](auto sources, auto targets, std::span<double> out) {
            std::transform(sources.begin(), sources.end(), targets.begin(), out.begin(), distance);
          }};
}

std::uint64_t violations(const Distortion& distort, Method method = Method::gu_xu) {
  return verify_subject(distorted(distort, method), VerifyOptions{}).violations;
}

}  // namespace

TEST_CASE("Answers at the very edge of the guarantee pass, over all pairs of a small graph") {
  const Subject subject = distorted([](double d, Vertex) { return 1.1 * d; });
  const Verification result = verify_subject(subject, VerifyOptions{});
  CHECK(result.pairs == (long_path + short_path) * (long_path + short_path));
  CHECK(result.violations == 0);
  CHECK(result.mean_stretch == Approx(1.1));
  CHECK(result.worst_stretch == Approx(1.1));
  CHECK_FALSE(result.first_violation);
}

TEST_CASE("Each kind of wrong answer is counted") {
  const auto only_at = [](double where, double answer) {
    return [=](double d, Vertex) { return d == where ? answer : d; };
  };
  CHECK(violations(only_at(99, 108.91)) == 2);
  CHECK(violations(only_at(99, 98.99999)) == 2);
  CHECK(violations(only_at(99, inf)) == 2);
  CHECK(violations(only_at(99, std::nan(""))) == 2);
  CHECK(violations(only_at(0, 1e-300)) == long_path + short_path);
  CHECK(violations(only_at(inf, 1e9)) == 2 * long_path * short_path);
}

TEST_CASE("A fault in batches alone is found") {
  Subject subject = distorted([](double d, Vertex) { return d; });
  subject.distances = distorted([](double d, Vertex) { return d == 99 ? 200 : d; }).distances;
  const Verification result = verify_subject(subject, VerifyOptions{});
  REQUIRE(result.violations == 2);
  CHECK(result.first_violation->distance == 99);
  CHECK(result.first_violation->answer == 200);
}

TEST_CASE("A fault between two neighbours of a large graph is found from few sources") {
  const auto fault = [](double d, Vertex u) { return d == 1 && u.index % 100 == 0 ? 2 : d; };
  const Subject subject = distorted(fault, Method::gu_xu, 20'000);
  CHECK(verify_subject(subject, {.sources = 2}).violations >= 10);
}

TEST_CASE("The additive promise takes the diameter of the pair's own component") {
  const auto plus = [](double on_long, double on_short) {
    return [=](double d, Vertex u) { return d + (u.index < long_path ? on_long : on_short); };
  };
  CHECK(violations(plus(9.9, 1), Method::additive) == 0);
  CHECK(violations(plus(9.91, 1), Method::additive) == long_path * long_path);
  CHECK(violations(plus(9.9, 1.01), Method::additive) == short_path * short_path);
}

TEST_CASE("Diameters are decided exactly") {
  std::mt19937 random(GENERATE(range(1, 20)));
  std::vector<Edge> edges;
  for (std::uint32_t v = 1; v < 60; ++v) {
    for (int copy = 0; copy < 2; ++copy) {
      edges.push_back({v, static_cast<std::uint32_t>(random() % v), 1.0 * (random() % 50)});
    }
  }
  const Graph graph(60, edges);
  Dijkstra dijkstra(graph);
  double diameter = 0;
  for (std::uint32_t v = 0; v < 60; ++v) {
    diameter = std::max(diameter, dijkstra.settle(v).back().distance);
  }
  CHECK(Diameters(graph, {}).reaches(0, diameter));
  CHECK_FALSE(Diameters(graph, {}).reaches(0, diameter + 0.5));
}

TEST_CASE("A scenario's lengths are taken with their rounding") {
  const Subject exact = distorted([](double d, Vertex) { return d; });
  const auto fails = [&](double published, double rounding) {
    const std::vector<ScenarioQuery> scenario{{{0}, {10}, published, rounding}};
    return verify_subject(exact, scenario).violations == 1;
  };
  CHECK_FALSE(fails(10.004, 0.005));
  CHECK(fails(10.006, 0.005));
  CHECK_FALSE(fails(9.09, 0.005));
  CHECK(fails(9.08, 0.005));
}

TEST_CASE("verify reports progress and can be stopped") {
  const std::stop_source stop;
  const auto halfway = [&](double fraction) { return fraction > 0.5 && stop.request_stop(); };
  CHECK_THROWS_AS(verify(build(two_paths()), {.progress = halfway, .stop = stop.get_token()}),
                  Cancelled);
}

TEST_CASE("bench draws from the largest component, and refuses to time nothing") {
  const std::vector<Vertex> largest = search::largest_component(two_paths(5));
  CHECK(largest.size() == short_path);
  CHECK(largest.front().index == 5);
  CHECK_THROWS_AS(bench(build(two_paths()), {.pairs = 0}), UsageError);
}

}  // namespace keyportal::verifying
