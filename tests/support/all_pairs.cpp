#include "tests/support/all_pairs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <queue>

namespace keyportal::testing {
namespace {

using Arc = std::pair<double, std::uint32_t>;

std::vector<double> distances_from(const std::vector<std::vector<Arc>>& arcs,
                                   std::uint32_t source) {
  std::vector<double> distance(arcs.size(), HUGE_VAL);
  std::priority_queue<Arc, std::vector<Arc>, std::greater<>> queue;
  queue.emplace(distance[source] = 0, source);
  while (!queue.empty()) {
    const auto [reached, v] = queue.top();
    queue.pop();
    if (reached > distance[v]) continue;
    for (const auto& [length, w] : arcs[v]) {
      if (reached + length < distance[w]) queue.emplace(distance[w] = reached + length, w);
    }
  }
  return distance;
}

}  // namespace

AllPairs::AllPairs(const Graph& graph) : diameter_(graph.vertex_count()) {
  std::vector<std::vector<Arc>> arcs(graph.vertex_count());
  for (const Edge& edge : graph.edges()) {
    arcs[edge.u].emplace_back(edge.length, edge.v);
    arcs[edge.v].emplace_back(edge.length, edge.u);
  }
  for (std::uint32_t v = 0; v < arcs.size(); ++v) rows_.push_back(distances_from(arcs, v));
  for (const std::vector<double>& row : rows_) {
    double eccentricity = 0;
    for (const double d : row) eccentricity = std::max(eccentricity, d < HUGE_VAL ? d : 0);
    for (std::size_t v = 0; v < row.size(); ++v) {
      if (row[v] < HUGE_VAL) diameter_[v] = std::max(diameter_[v], eccentricity);
    }
  }
}

std::uint64_t AllPairs::components() const {
  std::uint64_t count = 0;
  for (std::size_t v = 0; v < rows_.size(); ++v) {
    count +=
        std::all_of(rows_[v].begin(), rows_[v].begin() + v, [](double d) { return d == HUGE_VAL; });
  }
  return count;
}

std::string AllPairs::first_fault(const Oracle& oracle) const {
  const OracleInfo& info = oracle.info();
  std::vector<Vertex> targets;
  for (std::uint32_t u = 0; u < rows_.size(); ++u) {
    targets.push_back({u});
    std::vector<double> mirrored(targets.size());
    oracle.distances(targets, std::vector(targets.size(), Vertex{u}), mirrored);
    for (std::uint32_t v = 0; v <= u; ++v) {
      const double d = rows_[u][v];
      const double answer = oracle.distance({u}, {v});
      const double allowance = info.method == Method::additive && d > 0 ? diameter_[u] : d;
      const double longest = d == HUGE_VAL ? d : d + info.epsilon * allowance;
      const std::uint64_t probes = oracle.probes({u}, {v});
      if (answer >= d * (1 - 1e-9) && answer <= longest * (1 + 1e-9) && answer == mirrored[v] &&
          probes <= info.max_probes) {
        continue;
      }
      return fmt::format("{} to {} is {}, answered {} (mirrored in a batch: {}) in {} of {} probes",
                         u, v, d, answer, mirrored[v], probes, info.max_probes);
    }
  }
  return no_fault;
}

}  // namespace keyportal::testing
