// The lengths that are put through a shape.
#pragma once

#include <keyportal/graph.hpp>

#include "stages/network/network.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::stages {

/// The finite lengths other than zero; both are 1 where there are none.
struct LengthRange {
  double shortest = 1;
  double longest = 1;
};

/// FrontArc::length says which of these an arc has. Edges have one length for both of their arcs,
/// and so the passes compute one direction and read it transposed for the other.
struct Metric {
  std::span<const double> lengths;
  LengthRange range;
  Allocation storage;
};

/// For the shape of the graph's skeleton.
Metric graph_metric(const Graph& graph, Executor& executor);

/// For the shape of this network.
Metric network_metric(const Network& network, Executor& executor);

}  // namespace keyportal::stages
