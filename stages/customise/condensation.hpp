// A directed graph with each strong component as one vertex, which leaves no cycle. A shortest path
// passes a chain of components, each in one stretch, and so this bounds all finite distances.
#pragma once

#include <keyportal/graph.hpp>
#include <vector>

#include "stages/support/executor.hpp"

namespace keyportal::stages {

struct Condensation {
  /// For each component, the sum of its open arcs.
  std::vector<double> inner_lengths;
  /// The open arcs between components, by rising tail. Each leads to a lower component.
  std::vector<Edge> arcs;
  Charge charge;

  /// No finite distance is longer, if none within a component is longer than `widest`.
  [[nodiscard]] double longest_path(double widest) const;
};

Condensation condense(const Graph& graph, Executor& executor);

}  // namespace keyportal::stages
