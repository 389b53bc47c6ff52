// The distances inside the twigs, for one metric.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>

#include "core/src/graph/links.hpp"
#include "stages/shape/twigs.hpp"

namespace keyportal::stages {

/// Of some twigs; see TwigDistances::components and TwigDistances::longest.
struct TwigTotals {
  std::uint64_t cut_off = 0;
  double longest = 0;
};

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

  /// Sets one twig's entries and chain, and adds it to `totals`.
  void measure(const Twigs& twigs, std::size_t number, const TwoWayEdges& edges,
               TwigTotals& totals);

  [[nodiscard]] double entry(std::size_t number, index::Direction direction) const {
    return entries[number + direction * (directions - 1) * entries.size() / 2];
  }
};

TwigDistances twig_distances(const Twigs& twigs, const Graph& graph, Executor& executor);

}  // namespace keyportal::stages
