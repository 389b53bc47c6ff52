// The distances from one block of a node's portals to all its vertices within reach: Dijkstra's
// algorithm on X * B(X), for 16 portals at once.
//
// The shortcuts of X * B(X) are never built as edges. They are the starting values of the search:
// for each vertex of B(X), a distance from each portal.
#pragma once

#include <cstdint>
#include <span>

#include "stages/customise/searches.hpp"
#include "stages/support/kernels/matrix.hpp"

namespace keyportal::stages {

template <class Lane>
struct BlockSources {
  const Node& node;
  /// The positions of the portals, whose lanes are those from `first_lane` on.
  std::span<const std::uint32_t> portals;
  std::size_t first_lane;
  /// The positions of B(X), and a block of starting values for each.
  std::span<const std::uint32_t> boundary;
  Rows<Lane> shortcuts;
  Lane reach;
};

/// The vertices that are within reach of any of the portals.
struct Reached {
  /// Their positions, by rising distance from the nearest portal; in a large node, cell by cell.
  /// Their rows are in this order.
  std::span<std::uint32_t> order;
  /// For each position in the node, the number of its row, or `none`.
  std::span<std::uint32_t> row_of;
};

/// One search on the heap, from all the portals together. Both spans of `room` are as long as the
/// node is large, and the result lies in them.
template <class Lane>
Reached find_reached(const Network& network, const BlockSources<Lane>& sources, Reached room,
                     Executor& executor);

/// Fills in a block for each vertex that was reached. Lanes beyond reach are `unreached`.
template <class Lane>
void fill_distances(const Searches& searches, const BlockSources<Lane>& sources,
                    const Reached& reached, Rows<Lane> rows, Executor& executor);

}  // namespace keyportal::stages
