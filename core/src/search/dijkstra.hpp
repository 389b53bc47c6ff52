// The search of the questions: Dijkstra's algorithm, a vertex at a time.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/src/search/adjacency.hpp"
#include "core/src/search/heap.hpp"

namespace keyportal::search {

/// `Store` keeps what is known of each vertex, and decides the order. It has
///
///   Queued                            a `distance` and a `vertex`; the least is settled first
///   lower(vertex, distance, parent)   what to queue, if the distance falls
///   distance(vertex)                  of a vertex that was reached
template <class Store>
class Dijkstra {
 public:
  using Queued = typename Store::Queued;

  Dijkstra(const Adjacency& adjacency, Store& store) : adjacency_(adjacency), store_(store) {}

  /// Begins a search with these lengths. The store is left as it is.
  void start(std::span<const Edge> edges) {
    edges_ = edges;
    heap_.clear();
  }

  /// `parent` is the arc back towards the source.
  void reach(std::uint32_t vertex, double distance, const Arc& parent = {}) {
    if (const std::optional<Queued> queued = store_.lower(vertex, distance, parent)) queue(*queued);
  }

  void queue(const Queued& queued) {
    adjacency_.prefetch_arcs(queued.vertex);
    heap_.push(queued);
  }

  /// What is settled next; null where nothing is left.
  const Queued* next() {
    while (!heap_.empty() && heap_.top().distance > store_.distance(heap_.top().vertex))
      heap_.pop();
    return heap_.empty() ? nullptr : &heap_.top();
  }

  /// Relaxes the arcs of the vertex that `next` has just given.
  void settle() {
    const Queued from = heap_.top();
    adjacency_.prefetch_lengths(from.vertex, edges_);
    heap_.pop();
    if (!heap_.empty()) adjacency_.prefetch_lengths(heap_.top().vertex, edges_);
    adjacency_.for_arcs(from.vertex, edges_, [&](const Arc& arc) {
      reach(arc.head, from.distance + arc.length, {from.vertex, arc.length});
    });
  }

 private:
  const Adjacency& adjacency_;
  std::span<const Edge> edges_;
  Store& store_;
  Heap<Queued> heap_;
};

/// A store of plain distances, in memory that is used again and again.
class DistanceArray {
 public:
  struct Queued {
    double distance;
    std::uint32_t vertex;

    bool operator<(const Queued& other) const { return distance < other.distance; }
  };

  explicit DistanceArray(std::uint32_t vertices) : distances_(vertices, HUGE_VAL) {}

  std::optional<Queued> lower(std::uint32_t vertex, double distance, const Arc& /*parent*/) {
    if (distance >= distances_[vertex]) return std::nullopt;
    if (distances_[vertex] == HUGE_VAL) reached_.push_back(vertex);
    return Queued{distances_[vertex] = distance, vertex};
  }

  [[nodiscard]] double distance(std::uint32_t vertex) const { return distances_[vertex]; }

  /// Takes as long as the last search did.
  void clear() {
    for (const std::uint32_t vertex : reached_) distances_[vertex] = HUGE_VAL;
    reached_.clear();
  }

 private:
  std::vector<double> distances_;
  std::vector<std::uint32_t> reached_;
};

}  // namespace keyportal::search
