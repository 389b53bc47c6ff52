// A graph's edges, arranged for searching. The lengths stay in the graph.
#pragma once

#include <cmath>
#include <cstdint>
#include <keyportal/graph.hpp>
#include <span>
#include <vector>

namespace keyportal::search {

struct Arc {
  std::uint32_t head = 0;
  double length = 0;
};

class Adjacency {
 public:
  /// If `reversed`, each arc leads from its head to its tail.
  explicit Adjacency(const Graph& graph, bool reversed = false);

  /// The one that the graph shares with all that differ from it only in their lengths.
  static const Adjacency& of(const Graph& graph, bool reversed = false);

  /// Visits the open arcs, with the lengths that they have in `edges`.
  template <class Visit>
  void for_arcs(std::uint32_t tail, std::span<const Edge> edges, const Visit& visit) const {
    for (const Step& step : steps_from(tail)) {
      const double length = edges[step.edge].length;
      if (length < HUGE_VAL) visit(Arc{step.head, length});
    }
  }

  /// In this order, some time apart.
  void prefetch_arcs(std::uint32_t tail) const { __builtin_prefetch(steps_from(tail).data()); }
  void prefetch_lengths(std::uint32_t tail, std::span<const Edge> edges) const {
    for (const Step& step : steps_from(tail)) __builtin_prefetch(&edges[step.edge].length);
  }

 private:
  struct Step {
    std::uint32_t head;
    std::uint32_t edge;
  };

  [[nodiscard]] std::span<const Step> steps_from(std::uint32_t tail) const {
    return {steps_.data() + first_step_[tail], steps_.data() + first_step_[tail + 1]};
  }

  std::vector<std::uint64_t> first_step_;
  std::vector<Step> steps_;
};

}  // namespace keyportal::search
