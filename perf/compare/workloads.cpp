#include "perf/compare/workloads.hpp"

#include <keyportal/matrix.hpp>
#include <keyportal/nearby.hpp>
#include <random>

#include "perf/compare/measures.hpp"

namespace keyportal::perf {
namespace {

class Workloads {
 public:
  Workloads(const Oracle& oracle, Searches& searches, std::span<const Vertex> component)
      : oracle_(oracle), searches_(searches), component_(component) {}

  std::vector<Vertex> ball(std::size_t size) { return searches_.settle(any_of(component_), size); }

  /// Both ends come from one ball, so that few searches still give many different vertices.
  WorkloadTime pairs_within(std::size_t rank) {
    std::vector<std::pair<Vertex, Vertex>> pairs;
    for (std::size_t i = 0; i < std::min<std::size_t>(20'000, 6'000'000 / rank); ++i) {
      const std::vector<Vertex> near = ball(rank);
      for (std::size_t j = 0; j < std::max<std::size_t>(2, rank / 128); ++j)
        pairs.push_back({any_of(near), any_of(near)});
    }
    std::shuffle(pairs.begin(), pairs.end(), random_);
    std::vector<Vertex> sources;
    std::vector<Vertex> targets;
    for (const auto& [source, target] : pairs) {
      sources.push_back(source);
      targets.push_back(target);
    }
    std::vector<double> answers(pairs.size());
    const auto singly = [&] {
      for (const auto& [source, target] : pairs) keep(oracle_.distance(source, target));
    };
    return {"within_" + std::to_string(rank), "pair", best_of_five(pairs.size(), singly),
            best_of_five(pairs.size(), [&] { oracle_.distances(sources, targets, answers); })};
  }

  WorkloadTime matrix(std::string name, std::span<const Vertex> pool, std::size_t rows,
                      std::size_t columns) {
    std::vector<Vertex> stops(columns);
    for (Vertex& stop : stops) stop = any_of(pool);
    std::vector<double> cells(rows * columns);
    return {std::move(name), "cell", best_of_five(cells.size(), [&] {
              distance_matrix(oracle_, std::span(stops).first(rows), stops, cells, {.threads = 1});
            })};
  }

  /// Among all vertices.
  WorkloadTime nearby(std::string name, const NearbyLimits& limits) {
    std::vector<Location> sources(1000);
    for (Location& source : sources) source = Location::at(any_of(component_));
    const TargetSet targets(oracle_);
    const auto take = [](std::size_t /*source*/, auto matches) { keep(matches.size()); };
    return {std::move(name), "source", best_of_five(sources.size(), [&] {
              find_nearby(targets, sources, limits, take, {.threads = 1});
            })};
  }

  /// The median radius that holds so many vertices.
  double radius_of(std::size_t size) {
    std::vector<double> radii(31);
    for (double& radius : radii) {
      const std::vector<Vertex> near = ball(size);
      radius = searches_.dijkstra(near.front(), near.back());
    }
    std::sort(radii.begin(), radii.end());
    return radii[radii.size() / 2];
  }

 private:
  Vertex any_of(std::span<const Vertex> pool) { return pool[random_() % pool.size()]; }

  template <class Action>
  double best_of_five(std::size_t count, const Action& action) {
    double best = HUGE_VAL;
    for (int round = 0; round < 5; ++round) {
      for (std::size_t i = 0; i < evicting_.size(); i += 64) ++evicting_[i];
      best = std::min(best, median_seconds(1, action));
    }
    return 1e9 * best / count;
  }

  const Oracle& oracle_;
  Searches& searches_;
  std::span<const Vertex> component_;
  std::mt19937_64 random_{1};
  std::vector<std::uint8_t> evicting_ = std::vector<std::uint8_t>(std::size_t{96} << 20);
};

}  // namespace

std::vector<WorkloadTime> time_workloads(const Oracle& oracle, Searches& searches,
                                         std::span<const Vertex> component) {
  Workloads workloads(oracle, searches, component);
  std::vector<WorkloadTime> times;
  for (const std::size_t rank : {16, 256, 4096}) {
    if (2 * rank <= component.size()) times.push_back(workloads.pairs_within(rank));
  }
  times.push_back(workloads.matrix("matrix_spread", component, 1000, 1000));
  times.push_back(workloads.matrix("matrix_town", workloads.ball(20'000), 1000, 1000));
  times.push_back(workloads.matrix("one_to_many", component, 1, 100'000));
  times.push_back(workloads.nearby("nearest_5", {.count = 5}));
  times.push_back(workloads.nearby("radius_1000", {.radius = workloads.radius_of(1000)}));
  return times;
}

}  // namespace keyportal::perf
