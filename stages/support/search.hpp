// Plain searches from one vertex.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

struct ShortestPathTree {
  /// Infinity, and `none`, where the search did not arrive.
  std::vector<double> distance;
  std::vector<std::uint32_t> parent;
  std::uint32_t farthest = 0;

  [[nodiscard]] double eccentricity() const { return distance[farthest]; }
};

/// Dijkstra's algorithm on Boost.Heap. `lengths` stands in for the network's own, if given.
ShortestPathTree dijkstra(const Network& network, std::uint32_t source, Executor& executor,
                          std::span<const double> lengths = {});

/// From the nearest of several sources.
ShortestPathTree dijkstra(const Network& network, std::span<const std::uint32_t> sources,
                          Executor& executor, std::span<const double> lengths = {});

struct Hops {
  /// `none` where the search did not arrive.
  Buffer<std::uint32_t> count;
  std::uint32_t farthest = 0;
  /// How many vertices it arrived at.
  std::uint32_t reached = 0;
};

/// From the nearest of several sources, which are distinct.
Hops breadth_first(const Network& network, std::span<const std::uint32_t> sources);

inline Hops breadth_first(const Network& network, std::uint32_t source) {
  return breadth_first(network, {&source, 1});
}

}  // namespace keyportal::stages
