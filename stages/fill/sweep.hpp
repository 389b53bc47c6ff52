// The distances from every vertex to the portals of its ancestors, swept on X * B(X) (Lemma 7).
//
// A portal is a column: those of the root come first, then those of each node on the way down, so
// two vertices agree on the columns of their common ancestors.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <keyportal/errors.hpp>
#include <span>

#include "stages/customise/customisation.hpp"

namespace keyportal::stages {

struct PortalRule {
  /// Each vertex of a path is this close to a portal; 0 makes every one a portal.
  double radius = 0;
  /// Distances beyond this are not needed.
  double reach = index::infinity;
  /// Blocks of portals are dropped where they are all beyond reach.
  bool drop_blocks = false;
  /// An ancestor's portal may serve as that close portal.
  bool borrow = false;
  /// Whether SweptNode::columns is wanted. With a radius of 0 it is always there.
  bool columns = true;
  /// If set, it gives a node's portals, which were chosen beforehand.
  std::function<std::span<const std::uint32_t>(std::uint32_t node)> given{};
  /// A directed graph is swept once in each way, with the same portals given.
  Way way = forward;
};

/// Whether the portals are the whole separator in its own order. The sweep by products then takes a
/// separator vertex's distances to them from its own row of shortcuts, and else from theirs.
inline bool is_separator_in_order(const Front& front, std::span<const std::uint32_t> portals) {
  return portals.size() == front.separator_size() && front.first_on_path == front.boundary_size &&
         std::is_sorted(portals.begin(), portals.end());
}

/// Throws MemoryLimitError where a row has more columns than its blocks can be numbered for.
inline void check_columns(std::size_t columns) {
  if (columns > (std::size_t{1} << 16) * block_entries) {
    throw MemoryLimitError("the graph has no small separators: over 2^20 portals for one vertex");
  }
}

/// One node's result, valid while the sink runs.
template <class Lane>
struct SweptNode {
  std::uint32_t index;
  /// A row for each separator vertex, with a block of lanes for each of `blocks`.
  Rows<Lane> rows;
  /// Rising. Block b holds the columns from 16 b on.
  std::span<const std::uint16_t> blocks;
  /// The node's own portals, as places in its front, have the columns from `first_column` on.
  std::uint32_t first_column;
  std::span<const std::uint32_t> portals;
  /// For each place of the front, a column in the block of a portal within the radius. A
  /// vertex that is a portal of its home has its own.
  std::span<const std::uint32_t> columns;
};

/// Called once for each node, from many threads at once, to store the node's result in the pool.
template <class Lane>
using Sink = std::function<void(const SweptNode<Lane>&, PoolWriter&)>;

/// By dense (min, +) products. Every distance is the true one, up to rounding.
/// `Lane` is that of the shortcuts.
template <class Lane>
void sweep(const Shape& shape, const Customisation& customisation, const PortalRule& rule,
           const Sink<Lane>& sink, Pool& pool, Executor& executor);

/// What Dijkstra sweeps run on. The network's vertices are numbered by their positions in the
/// shape, and the arcs of each are sorted by their heads.
struct Searches {
  const Network& network;
  Precision precision;
  /// A search makes passes in lanes until they have visited each vertex this often on average, and
  /// then finishes each lane on the heap, which takes about as long as that again. Meshes need 2 to
  /// 5 visits, and the largest nodes of a road network 16.
  unsigned most_visits_a_vertex = 40;
};

/// By Dijkstra searches. A distance within reach is at most twice the radius too long, and exact
/// where a shortest path stays inside the portal's node. `Lane` is that of the precision.
template <class Lane>
void sweep(const Shape& shape, const Searches& searches, const PortalRule& rule,
           const Sink<Lane>& sink, Pool& pool, Executor& executor);

}  // namespace keyportal::stages
