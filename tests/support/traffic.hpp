// Seeded batches of new lengths for a graph.
#pragma once

#include <cmath>
#include <keyportal/graph.hpp>
#include <random>
#include <vector>

namespace keyportal::testing {

inline std::vector<Edge> edges_at(const Graph& graph, std::uint32_t vertex) {
  std::vector<Edge> edges;
  for (const Edge& edge : graph.edges()) {
    if (edge.u == vertex || edge.v == vertex) edges.push_back(edge);
  }
  return edges;
}

class Traffic {
 public:
  /// Of every hundred changes, `drastic` close an edge, or make its length 0 or a million times
  /// what it was. Most of these are undone again a few changes later. The others multiply it by 0.5
  /// to 2.
  Traffic(const Graph& graph, std::uint32_t seed, std::uint32_t drastic)
      : edges_(graph.edges().begin(), graph.edges().end()), random_(seed), drastic_(drastic) {}

  std::vector<Edge> batch(std::size_t size) {
    std::vector<Edge> changes;
    while (!edges_.empty() && changes.size() < size) changes.push_back(next());
    return changes;
  }

  /// With all batches so far.
  [[nodiscard]] const std::vector<Edge>& edges() const { return edges_; }

 private:
  Edge next() {
    if (random_() % 8 < to_undo_.size()) {
      const auto [place, length] = to_undo_.back();
      to_undo_.pop_back();
      edges_[place].length = length;
      return edges_[place];
    }
    const std::size_t place = random_() % edges_.size();
    double& length = edges_[place].length;
    if (random_() % 100 >= drastic_) {
      length *= 0.5 + random_() % 4 / 2.0;
      return edges_[place];
    }
    if (random_() % 8 > 0) to_undo_.emplace_back(place, length);
    const std::uint32_t kind = random_() % 4;
    length = kind == 0 ? 0 : kind == 1 ? 1e6 * length : HUGE_VAL;
    return edges_[place];
  }

  std::vector<Edge> edges_;
  std::mt19937 random_;
  std::uint32_t drastic_;
  std::vector<std::pair<std::size_t, double>> to_undo_;
};

}  // namespace keyportal::testing
