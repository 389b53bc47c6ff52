// The distances inside the twigs, for one metric.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>

#include "stages/twigs/twigs.hpp"

namespace keyportal::stages {

struct TwigDistances {
  /// As index::TwigVertex lays them out, in whole blocks; 0 where an entry is not used.
  Buffer<double> entries;
  /// For each twig, the length of the chain from exit to exit; infinity for a tree.
  Buffer<double> chains;
  /// The parts of twigs that closed edges cut off from all junctions.
  std::uint64_t components = 0;
  /// Of the finite entries.
  double longest = 0;
  Charge charge;
};

TwigDistances twig_distances(const Twigs& twigs, const Graph& graph, Executor& executor);

}  // namespace keyportal::stages
