// The searches of a build.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/src/search/heap.hpp"
#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// Dijkstra's algorithm, on distances that the caller holds: that of the vertex `first` + i is at
/// distances[i * stride]. A vertex whose distance falls is queued again.
template <class Length>
class Dijkstra {
 public:
  /// It lowers no distance to more than `bound`.
  Dijkstra(Length* distances, Length bound, std::uint32_t first = 0, std::size_t stride = 1)
      : distances_(distances), bound_(bound), first_(first), stride_(stride) {
    queue_.reserve(64);
  }

  /// Returns whether the vertex's distance fell.
  bool offer(std::uint32_t vertex, Length distance) {
    if (!(distance < of(vertex) && distance <= bound_)) return false;
    queue_.push({of(vertex) = distance, vertex});
    return true;
  }

  /// Goes on from a vertex that has a distance already.
  void resume(std::uint32_t vertex) { queue_.push({of(vertex), vertex}); }

  /// Settles the vertices, the nearest first, until none is left or settle(vertex, relax) is false.
  /// That calls relax(head, length) for each of the vertex's arcs, which returns as `offer` does.
  template <class Settle>
  void run(const Settle& settle) {
    while (!queue_.empty()) {
      const Queued nearest = queue_.top();
      queue_.pop();
      const auto relax = [&](std::uint32_t head, Length length) {
        return offer(head, nearest.distance + length);
      };
      if (nearest.distance <= of(nearest.vertex) && !settle(nearest.vertex, relax)) queue_.clear();
    }
  }

 private:
  struct Queued {
    Length distance;
    std::uint32_t vertex;

    bool operator<(const Queued& other) const { return distance < other.distance; }
  };

  [[nodiscard]] Length& of(std::uint32_t vertex) const {
    return distances_[(vertex - first_) * stride_];
  }

  Length* distances_;
  Length bound_;
  std::uint32_t first_;
  std::size_t stride_;
  search::Heap<Queued> queue_;
};

struct ShortestPathTree {
  /// Infinity, and `none`, where the search did not arrive.
  Buffer<double> distance;
  Buffer<std::uint32_t> parent;
  std::uint32_t farthest = 0;

  [[nodiscard]] double eccentricity() const { return distance[farthest]; }
};

/// From the nearest of several sources, in parallel where the network has cells. `lengths` stands
/// in for the network's own, if given.
ShortestPathTree dijkstra(const Network& network, std::span<const std::uint32_t> sources,
                          Executor& executor, std::span<const double> lengths = {});

inline ShortestPathTree dijkstra(const Network& network, std::uint32_t source, Executor& executor,
                                 std::span<const double> lengths = {}) {
  return dijkstra(network, {&source, 1}, executor, lengths);
}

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
