#include "stages/cover/cover.hpp"

#include <numeric>

#include "stages/cover/contract.hpp"
#include "stages/cover/landmarks.hpp"
#include "stages/support/search.hpp"
#include "tests/stages/fixture.hpp"
#include "tests/support/all_pairs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal::stages {
namespace {

double median_length(const Network& network) {
  std::vector<double> lengths(network.length.begin(), network.length.end());
  std::sort(lengths.begin(), lengths.end());
  return lengths.empty() ? 1 : std::max(lengths[lengths.size() / 2], 1e-12);
}

/// The distances from a vertex at home, as far as the radius, that its cluster does not keep.
std::size_t lost_distances(const Network& network, const Cluster& cluster, std::uint32_t local,
                           double radius) {
  SerialExecutor executor;
  std::vector<double> inside(network.size(), HUGE_VAL);
  const auto tree = dijkstra(cluster.network, local, executor);
  for (std::size_t i = 0; i < cluster.vertices.size(); ++i)
    inside[cluster.vertices[i]] = tree.distance[i];
  const auto truth = dijkstra(network, cluster.vertices[local], executor).distance;
  std::size_t lost = 0;
  for (std::size_t v = 0; v < truth.size(); ++v)
    lost += truth[v] <= radius && inside[v] != truth[v];
  return lost;
}

TEST_CASE("A home cluster holds every short path from its vertex, and few clusters overlap") {
  SerialExecutor executor;
  std::size_t most_overlap = 0;
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    for (const auto& [name, graph] : testing::sample_graphs(seed, 400)) {
      INFO(name);
      const double radius = median_length(open_network(graph));
      const Network whole = open_network(graph);
      const auto contracted = contract(whole, 0, radius, executor);
      const Network& network = contracted ? contracted->network : whole;
      std::vector<std::size_t> homes(network.size());
      std::vector<std::size_t> overlap(network.size());
      std::size_t lost = 0;
      for (const Cluster& cluster : cover(network, radius, executor)) {
        REQUIRE(2 * cluster.eccentricity <= (widest_cluster - 1) * radius);
        for (std::uint32_t i = 0; i < cluster.vertices.size(); ++i) {
          most_overlap = std::max(most_overlap, ++overlap[cluster.vertices[i]]);
          homes[cluster.vertices[i]] += cluster.home[i];
          if (cluster.home[i]) lost += lost_distances(network, cluster, i, radius);
        }
      }
      CHECK(lost == 0);
      for (std::uint32_t v = 0; v < network.size(); ++v)
        REQUIRE(homes[v] == (network.degree(v) > 0 ? 1 : 0));
    }
  }
  CHECK(most_overlap > 2);
  CHECK(most_overlap <= 8);
}

TEST_CASE("The clusters of a large grid are a few radii across") {
  SerialExecutor executor;
  const auto clusters = cover(open_network(testing::grid_graph(90, 90)), 2, executor);
  CHECK(clusters.size() > 20);
  for (const Cluster& cluster : clusters) REQUIRE(cluster.eccentricity <= 24 * 2);
}

TEST_CASE("Landmarks never put a pair further apart than it is, and mostly nearly as far") {
  SerialExecutor executor;
  for (const std::uint32_t seed : {1, 2, 3}) {
    for (const auto& [name, graph] : testing::sample_graphs(seed, 100)) {
      INFO(name);
      const testing::AllPairs truth(graph);
      const Network network = open_network(graph);
      const Partition parts = components(network, executor);
      const Landmarks landmarks =
          find_landmarks(network, parts, find_far_end(network, parts, executor), executor);
      std::size_t wrong = 0;
      std::size_t close = 0;
      for (std::uint32_t u = 0; u < network.size(); ++u) {
        for (std::uint32_t v = 0; v < network.size(); ++v) {
          std::uint32_t difference = 0;
          for (std::size_t i = 0; i < landmarks.distances[u].size(); ++i) {
            difference = std::max<std::uint32_t>(
                difference, std::abs(landmarks.distances[u][i] - landmarks.distances[v][i]));
          }
          wrong += difference >= landmarks.difference_beyond(truth(u, v));
          close += difference >= landmarks.difference_beyond(0.7 * truth(u, v));
        }
      }
      CHECK(wrong == 0);
      if (name == "triangulation, seed 1") CHECK(close > 0.8 * network.size() * network.size());
    }
  }
}

TEST_CASE("Contraction shortens no distance by more than its correction") {
  SerialExecutor executor;
  for (const auto& [name, graph] : testing::sample_graphs(3, 60)) {
    INFO(name);
    const testing::AllPairs truth(graph);
    if (graph.edges().empty()) continue;
    const Contraction contracted = contract(open_network(graph), 1e-2, 1e5, executor).value();
    std::size_t faults = 0;
    for (std::uint32_t u = 0; u < graph.vertex_count(); ++u) {
      const auto tree = dijkstra(contracted.network, contracted.merged.part_of(u), executor);
      for (std::uint32_t v = 0; v < graph.vertex_count(); ++v) {
        const double shortened = tree.distance[contracted.merged.part_of(v)];
        faults += (shortened + contracted.correction) * (1 + 1e-12) < truth(u, v);
        faults += truth(u, v) <= 1e5 && shortened > truth(u, v) * (1 + 1e-12);
      }
    }
    CHECK(faults == 0);
    CHECK(contracted.network.size() < graph.vertex_count());
  }
}

TEST_CASE("A network has each edge as two arcs, sorted by head, however its blocks fall") {
  const Graph graph = testing::random_graph(40'000, 60'000, 1);
  const Network network = open_network(graph);
  REQUIRE(network.head.size() == 2 * graph.edges().size());
  const auto has = [&](std::uint32_t u, std::uint32_t v, double length) {
    const auto around = network.neighbours(u);
    const auto found = std::lower_bound(around.begin(), around.end(), v);
    return found != around.end() && *found == v &&
           network.length[&*found - network.head.data()] == length;
  };
  CHECK(std::all_of(graph.edges().begin(), graph.edges().end(), [&](const Edge& edge) {
    return has(edge.u, edge.v, edge.length) && has(edge.v, edge.u, edge.length);
  }));
}

}  // namespace
}  // namespace keyportal::stages
