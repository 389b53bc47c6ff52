// A metric that is left as it is, for sweeps that search each node with Dijkstra's algorithm. They
// take the place of a customisation, and need no matrix that is square in a front.
#pragma once

#include <algorithm>
#include <cstdint>

#include "stages/customise/precision.hpp"
#include "stages/shape/shape.hpp"

namespace keyportal::stages {

/// The network's vertices are numbered by their positions in the shape, and the arcs of each are
/// sorted by their heads.
struct Searches {
  const Shape& shape;
  const Network& network;
  Precision precision;
  /// A search makes passes in lanes until they have visited each vertex this often on average, and
  /// then finishes each lane on the heap, which takes about as long as that again. Meshes need 2 to
  /// 5 visits, and the largest nodes of a road network 16.
  unsigned most_visits_a_vertex = 40;
};

/// Calls visit(head, length) for the arcs that end in the node.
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

}  // namespace keyportal::stages
