// A bound on the diameter of each component, found from the top of the subdivision.
//
// The first vertex that the pass meets of each component is that component's anchor. No two of its
// vertices are further apart than the longest distance to the anchor and the longest from it. In a
// directed graph these are the strong components, whose shortest paths do not leave them.
#pragma once

#include <algorithm>

#include "stages/customise/front_rows.hpp"
#include "stages/support/kernels/min_plus.hpp"
#include "stages/support/kernels/submatrix.hpp"

namespace keyportal::stages {

/// The true distances among a whole front in one direction, which the node's children inherit.
template <class Lane>
struct FrontDistances {
  FrontMatrix<Lane> between;
  /// For each place, the distance to its component's anchor, or backward from it.
  Lane* to_anchor = nullptr;
};

/// Of the vertices in one subtree.
struct Anchors {
  std::uint64_t count = 0;
  PerDirection<double> furthest{};

  friend bool operator==(const Anchors&, const Anchors&) = default;

  void add(const Anchors& other) {
    count += other.count;
    for (const Direction direction : first_directions(2))
      furthest[direction] = std::max(furthest[direction], other.furthest[direction]);
  }
};

/// Sets the separator's distances from those of the boundary.
template <class Lane>
void reach_anchors(const Front& front, const FrontDistances<Lane>& own, Executor& executor) {
  const std::size_t boundary = front.boundary_size;
  const std::size_t column = boundary / block_entries * block_entries;
  Workspace workspace(executor.scratch());
  const Rows<Lane> reached = take_rows<Lane>(workspace, 1, front.size);
  min_plus<Lane>({reached.from(0, column),
                  {own.to_anchor, 0, 1},
                  own.between.boundary.from(0, column),
                  1,
                  boundary,
                  reached.stride - column,
                  true},
                 executor);
  std::copy(reached[0] + boundary, reached[0] + front.size, own.to_anchor + boundary);
}

/// The same through the boundary vertices of a vertex's own strong component.
template <class Lane>
void reach_anchors(const Front& front, const FrontDistances<Lane>& out,
                   const FrontDistances<Lane>& in) {
  for (std::size_t v = front.boundary_size; v < front.size; ++v) {
    const Lane* const there = out.between[v];
    const Lane* const back = in.between[v];
    PerDirection<Lane> least{unreached<Lane>, unreached<Lane>};
    for (std::size_t b = 0; b < front.boundary_size; ++b) {
      if (there[b] + back[b] == unreached<Lane>) continue;
      least = {std::min(least[forward], there[b] + out.to_anchor[b]),
               std::min(least[backward], back[b] + in.to_anchor[b])};
    }
    out.to_anchor[v] = least[forward];
    in.to_anchor[v] = least[backward];
  }
}

/// A separator vertex that no anchor reaches becomes the anchor of a new component. The search
/// starts in the middle of the separator, which is the nearest to all else. In an undirected graph
/// `out` and `in` are the same.
template <class Lane>
Anchors add_anchors(const Front& front, const FrontDistances<Lane>& out,
                    const FrontDistances<Lane>& in) {
  Anchors anchors;
  const std::size_t size = front.separator_size();
  for (std::size_t step = size / 2; step < size + size / 2; ++step) {
    const std::size_t v = front.boundary_size + (step < size ? step : step - size);
    if (out.to_anchor[v] == unreached<Lane>) {
      ++anchors.count;
      for (std::size_t w = front.boundary_size; w < front.size; ++w) {
        if (out.between[v][w] + in.between[v][w] == unreached<Lane>) continue;
        out.to_anchor[w] = in.between[v][w];
        in.to_anchor[w] = out.between[v][w];
      }
    }
    anchors.add({0, {out.to_anchor[v], in.to_anchor[v]}});
  }
  return anchors;
}

}  // namespace keyportal::stages
