#include "tests/support/all_pairs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <queue>

#include "core/src/questions/site_answers.hpp"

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

/// Some of the vertices, a few of them twice, in no order.
std::string first_wrong_cell(const Oracle& oracle) {
  const std::uint32_t count = oracle.graph().vertex_count();
  std::vector<Vertex> sources;
  std::vector<Vertex> targets;
  for (std::uint32_t i = 0; count > 0 && i < 3 * count / 2; ++i) {
    if (i < 40) sources.push_back({i * i % count});
    targets.push_back({(i * 7919 + 1) % count});
  }
  std::vector<double> cells(sources.size() * targets.size());
  vertex_matrix(oracle, sources, targets, cells.data(), targets.size());
  const double* cell = cells.data();
  for (const Vertex u : sources) {
    for (const Vertex v : targets) {
      if (const double answer = oracle.distance(u, v); answer != *cell++)
        return fmt::format("{} to {} is answered {}, but {} in a matrix", u.index, v.index, answer,
                           cell[-1]);
    }
  }
  return no_fault;
}

}  // namespace

AllPairs::AllPairs(const Graph& graph) : diameter_(graph.vertex_count()) {
  std::vector<std::vector<Arc>> arcs(graph.vertex_count());
  for (const Edge& edge : graph.edges()) {
    arcs[edge.u].emplace_back(edge.length, edge.v);
    if (!graph.directed()) arcs[edge.v].emplace_back(edge.length, edge.u);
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
    std::size_t first = 0;
    while (rows_[v][first] + rows_[first][v] == HUGE_VAL) ++first;
    count += first == v ? 1 : 0;
  }
  return count;
}

std::string AllPairs::first_fault(const Oracle& oracle) const {
  const OracleInfo& info = oracle.info();
  std::vector<Vertex> targets;
  for (std::uint32_t u = 0; u < rows_.size(); ++u) {
    while (targets.size() < (info.directed ? rows_.size() : u + 1))
      targets.push_back({static_cast<std::uint32_t>(targets.size())});
    std::vector<double> mirrored(targets.size());
    const std::vector source(targets.size(), Vertex{u});
    oracle.distances(info.directed ? source : targets, info.directed ? targets : source, mirrored);
    for (std::uint32_t v = 0; v < targets.size(); ++v) {
      const double d = rows_[u][v];
      const double answer = oracle.distance({u}, {v});
      const double allowance = info.method == Method::additive && d > 0 ? diameter_[u] : d;
      const double longest = d == HUGE_VAL ? d : d + info.epsilon * allowance;
      const std::uint64_t probes = oracle.probes({u}, {v});
      if (answer >= d * (1 - 1e-9) && answer <= longest * (1 + 1e-9) &&
          std::isinf(answer) == std::isinf(d) && answer == mirrored[v] &&
          probes <= info.max_probes) {
        continue;
      }
      return fmt::format("{} to {} is {}, answered {} (mirrored in a batch: {}) in {} of {} probes",
                         u, v, d, answer, mirrored[v], probes, info.max_probes);
    }
  }
  return first_wrong_cell(oracle);
}

}  // namespace keyportal::testing
