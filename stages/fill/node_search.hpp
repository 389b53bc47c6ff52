// Dijkstra's algorithm inside one node.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "stages/shape/subdivision.hpp"
#include "stages/support/kernels/matrix.hpp"
#include "stages/support/vertex_heap.hpp"

namespace keyportal::stages {

/// The vertices of a node are the positions from its `begin` to its `end`, and a vertex's arcs are
/// sorted by their heads. Calls visit(head, length) for those that end in the node.
template <class Lane, class Visit>
void visit_arcs_into(const Network& network, std::uint32_t tail, const Node& node,
                     const Visit& visit) {
  // A hub borders very many nodes, and has only a few arcs into each.
  constexpr std::uint32_t few_arcs = 16;
  const std::uint32_t* const heads = network.head.data();
  std::uint32_t arc = network.first[tail];
  const std::uint32_t end = network.first[tail + 1];
  if (end - arc > few_arcs) arc = std::lower_bound(heads + arc, heads + end, node.begin) - heads;
  for (; arc < end && heads[arc] < node.end; ++arc) {
    if (heads[arc] >= node.begin) visit(heads[arc], static_cast<Lane>(network.length[arc]));
  }
}

/// One search after another, each of which costs only what it reaches.
template <class Lane>
class NodeSearch {
 public:
  NodeSearch(const Network& network, const Node& node, Workspace& workspace)
      : network_(network),
        node_(node),
        distance_(workspace.take<Lane>(node.size())),
        reached_(workspace.take<std::uint32_t>(node.size()).data()) {
    std::fill(distance_.begin(), distance_.end(), unreached<Lane>);
  }

  /// Forgets the last search. The next goes no further than `bound`.
  void restart(Lane bound) {
    for (std::size_t i = 0; i < reached_count_; ++i) distance_[reached_[i]] = unreached<Lane>;
    reached_count_ = 0;
    heap_.clear();
    bound_ = bound;
  }

  void offer(std::uint32_t vertex, Lane distance) {
    Lane& known = distance_[vertex - node_.begin];
    if (!(distance < known && distance <= bound_)) return;
    if (known == unreached<Lane>) reached_[reached_count_++] = vertex - node_.begin;
    known = distance;
    heap_.push({distance, vertex});
  }

  /// Settles vertices, the nearest first, until go_on(vertex) is false or none is left.
  template <class GoOn>
  void run(const GoOn& go_on) {
    while (!heap_.empty()) {
      const auto nearest = heap_.pop();
      if (nearest.distance > distance(nearest.vertex)) continue;
      if (!go_on(nearest.vertex)) return;
      visit_arcs_into<Lane>(network_, nearest.vertex, node_, [&](std::uint32_t head, Lane length) {
        offer(head, nearest.distance + length);
      });
    }
  }

  [[nodiscard]] Lane distance(std::uint32_t vertex) const {
    return distance_[vertex - node_.begin];
  }

 private:
  const Network& network_;
  const Node& node_;
  std::span<Lane> distance_;
  std::uint32_t* reached_;
  std::size_t reached_count_ = 0;
  Lane bound_ = unreached<Lane>;
  VertexHeap<Lane> heap_;
};

}  // namespace keyportal::stages
