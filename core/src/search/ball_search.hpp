// Dijkstra's algorithm a vertex at a time, in memory that is used again and again.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "core/src/search/adjacency.hpp"

namespace keyportal::search {

class BallSearch {
 public:
  BallSearch(const Adjacency& adjacency, std::uint32_t vertices)
      : adjacency_(adjacency), tentative_(vertices, HUGE_VAL) {}

  /// Takes as long as the last search did.
  void clear() {
    for (const std::uint32_t vertex : reached_) tentative_[vertex] = HUGE_VAL;
    reached_.clear();
    heap_.clear();
  }

  void reach(std::uint32_t vertex, double distance) {
    if (distance >= tentative_[vertex]) return;
    if (tentative_[vertex] == HUGE_VAL) reached_.push_back(vertex);
    tentative_[vertex] = distance;
    adjacency_.prefetch(vertex);
    heap_.emplace_back();
    rise(heap_.size() - 1, {distance, vertex});
  }

  /// No vertex that is not settled yet is nearer; infinity where none is left.
  double frontier() {
    while (!heap_.empty() && heap_[0].distance > tentative_[heap_[0].vertex]) pop();
    return heap_.empty() ? HUGE_VAL : heap_[0].distance;
  }

  /// Returns the vertex at a frontier that was just found to be finite.
  std::uint32_t settle() {
    const auto [distance, vertex] = heap_[0];
    pop();
    for (const Arc& arc : adjacency_.arcs(vertex)) reach(arc.head, distance + arc.length);
    return vertex;
  }

 private:
  struct Entry {
    double distance;
    std::uint32_t vertex;
  };

  void rise(std::size_t hole, Entry entry) {
    for (; hole > 0 && heap_[(hole - 1) / 2].distance > entry.distance; hole = (hole - 1) / 2)
      heap_[hole] = heap_[(hole - 1) / 2];
    heap_[hole] = entry;
  }

  /// The hole sinks to the bottom with no branch to mispredict, and the last entry rises from
  /// there.
  void pop() {
    const std::size_t last = heap_.size() - 1;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < last; child = 2 * hole + 1) {
      child += heap_[child + 1].distance < heap_[child].distance ? 1 : 0;
      heap_[hole] = heap_[child];
      hole = child;
    }
    if (hole != last) rise(hole, heap_[last]);
    heap_.pop_back();
  }

  const Adjacency& adjacency_;
  std::vector<double> tentative_;
  std::vector<std::uint32_t> reached_;
  std::vector<Entry> heap_;
};

}  // namespace keyportal::search
