// The distances inside the twigs, for one metric.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>

#include "stages/shape/twigs.hpp"

namespace keyportal::stages {

struct TwigDistances {
  /// As index::TwigVertex lays them out, in whole blocks; 0 where an entry is not used. A directed
  /// graph has all forward ones, and then all backward ones.
  Buffer<double> entries;
  /// For each twig, the length of the chain from exit to exit; infinity for a tree. A directed
  /// graph has both directions of each.
  Buffer<double> chains;
  /// The parts of twigs that closed edges cut off from all junctions, in an undirected graph.
  std::uint64_t components = 0;
  /// Of the finite entries.
  double longest = 0;
  Charge charge;
  std::size_t directions = 1;

  [[nodiscard]] double entry(std::size_t number, index::Direction direction) const {
    return entries[number + direction * (directions - 1) * entries.size() / 2];
  }
};

TwigDistances twig_distances(const Twigs& twigs, const Graph& graph, Executor& executor);

}  // namespace keyportal::stages
