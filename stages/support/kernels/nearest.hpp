// Vector kernels for passes that keep, beside each distance, where it was measured from.
#pragma once

#include <cstddef>

#include "stages/support/kernels/blocks.hpp"

namespace keyportal::stages {

/// Two rows of whole blocks: distances, and the numbers of their sources, which lanes hold exactly.
template <class Lane>
struct Nearest {
  Lane* distance = nullptr;
  Lane* source = nullptr;

  [[nodiscard]] Nearest from(std::size_t column) const {
    return {distance + column, source + column};
  }
};

/// For `count` columns, all `unreached`.
template <class Lane>
Nearest<Lane> no_sources(Workspace& workspace, std::size_t count) {
  const Rows<Lane> both = take_rows<Lane>(workspace, 2, count);
  block_kernels<Lane>().pad(both, 2, 0, both.stride);
  return {both[0], both[1]};
}

/// Of two sources that are equally near, the one that was there first or comes first stays.
template <class Lane>
struct NearestKernels {
  /// For each i below `count` and each column j, lowers to[j] to from[i] + rows[i][j].
  void (*push)(Nearest<Lane> from, Rows<Lane> rows, std::size_t count, Nearest<Lane> to);
  /// For each i below `count` and each j below `columns`, lowers to[i] to rows[i][j] + from[j].
  void (*pull)(Nearest<Lane> to, Rows<Lane> rows, std::size_t count, Nearest<Lane> from,
               std::size_t columns);
};

/// The best kernels that this processor has.
ForLanes<NearestKernels> best_nearest_kernels();

template <class Lane>
const NearestKernels<Lane>& nearest_kernels() {
  return for_lane<Lane>(best_nearest_kernels());
}

}  // namespace keyportal::stages
