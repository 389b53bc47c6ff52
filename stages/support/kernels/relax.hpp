// Vector kernels of the Dijkstra sweeps: the distances from a block of sources, all at once.
#pragma once

#include <cstddef>
#include <cstdint>

#include "stages/support/kernels/matrix.hpp"

namespace keyportal::stages {

/// A graph whose vertices are numbered from 0, with a block of lanes for each.
template <class Lane>
struct LaneGraph {
  struct Arc {
    std::uint32_t head;
    Lane length;
  };
  std::size_t size;
  /// The arcs of vertex v are those from first_arc[v] to first_arc[v + 1].
  std::uint32_t* first_arc;
  Arc* arcs;
  Rows<Lane> rows;
  /// For each vertex, whether its arcs are still to be relaxed; then zeros up to a multiple of 64.
  std::uint8_t* dirty;
  /// Longer distances are not passed on.
  Lane reach;
  /// The lanes that are in use.
  std::size_t first_lane;
  std::size_t end_lane;
};

template <class Lane>
struct RelaxKernels {
  /// Relaxes the arcs of each dirty vertex, by rising or by falling number. Returns how many there
  /// were.
  std::size_t (*pass)(const LaneGraph<Lane>& graph, bool backward);
  /// The least a[j] + b[j] for j below `count`. The rows are whole blocks.
  Lane (*least_sum)(const Lane* a, const Lane* b, std::size_t count);
  /// Lowers the block `to` to `from` plus `length`, where that is at most `reach`. Returns whether
  /// any lane fell.
  bool (*lower)(Lane* to, const Lane* from, Lane length, Lane reach);
};

/// The best kernels that this processor has.
ForLanes<RelaxKernels> best_relax_kernels();

template <class Lane>
const RelaxKernels<Lane>& relax_kernels() {
  return for_lane<Lane>(best_relax_kernels());
}

}  // namespace keyportal::stages
