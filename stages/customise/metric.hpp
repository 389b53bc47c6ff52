// The lengths that are put through a shape.
#pragma once

#include <keyportal/graph.hpp>

#include "stages/customise/twig_distances.hpp"
#include "stages/shape/shape.hpp"

namespace keyportal::stages {

/// The finite lengths other than zero; both are 1 where there are none.
struct LengthRange {
  double shortest = 1;
  double longest = 1;
  /// Whether all are whole numbers.
  bool whole = false;
};

struct Metric {
  std::span<double> lengths;
  LengthRange range;
  Allocation storage;
  /// With one, the passes compute one direction and read it transposed for the other.
  std::size_t directions = 1;
  /// 1 where the two arcs of an edge share a length.
  unsigned shift = 0;
  TwigDistances twigs{};

  /// Of the arc with this FrontArc::length, or backward of its opposite.
  [[nodiscard]] const double& length(std::uint32_t arc, index::Direction direction) const {
    return lengths[(arc ^ direction) >> shift];
  }
};

/// For the shape of the graph's junctions: the lengths of its edges, and then those of its chains.
Metric graph_metric(const Shape& shape, const Graph& graph, Executor& executor);

/// For the shape of this network.
Metric network_metric(const Network& network, Executor& executor);

}  // namespace keyportal::stages
