// The distances from every vertex to the portals of its ancestors, swept on X * B(X).
//
// A portal is a column: those of the root come first, then those of each node on the way down, so
// two vertices agree on the columns of their common ancestors.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "stages/shortcuts/shortcuts.hpp"

namespace keyportal::stages {

struct PortalRule {
  /// Each vertex of a path is this close to a portal; 0 makes every one a portal.
  double radius = 0;
  /// Blocks of portals are dropped where they are all further away than this.
  double reach = index::infinity;
  /// An ancestor's portal may serve as that close portal.
  bool borrow = false;
};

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
  /// With a radius of 0, the column of each vertex of the front.
  std::span<const std::uint32_t> columns;
};

/// Called once for each node, from many threads at once, to store the node's result.
template <class Lane>
using Sink = std::function<void(const SweptNode<Lane>&, PoolWriter&)>;

/// `rows` are those of `shortcuts`. The sink writes to `pool`.
template <class Lane>
void sweep(const Shape& shape, const Shortcuts& shortcuts, const FrontRows<Lane>& rows,
           const PortalRule& rule, const Sink<Lane>& sink, Pool& pool, Executor& executor);

}  // namespace keyportal::stages
