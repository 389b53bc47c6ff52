// A bound on the diameter of each component, found from the top of the subdivision.
//
// The first vertex that the pass meets of each component is that component's anchor. No two of its
// vertices are further apart than the longest distance to the anchor and the longest from it. In a
// directed graph these are the strong components, whose shortest paths do not leave them.
#pragma once

#include <algorithm>

#include "stages/customise/front_rows.hpp"
#include "stages/support/kernels/relax.hpp"

namespace keyportal::stages {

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

/// For each place of a front, the distance to its component's anchor, and backward that from it. In
/// an undirected graph both are the same row.
template <class Lane>
using ToAnchor = PerDirection<Lane*>;

/// Sets those of a separator vertex, through the boundary vertices of its own strong component.
template <class Lane>
void reach_anchor(const FrontRows<Lane>& rows, const Front& front, std::size_t v,
                  const ToAnchor<Lane>& to_anchor) {
  const Lane* const there = rows.from(front, v);
  const Lane* const back = rows.of(backward).from(front, v);
  PerDirection<Lane> least{unreached<Lane>, unreached<Lane>};
  for (std::size_t b = 0; b < front.boundary_size; ++b) {
    if (there[b] + back[b] == unreached<Lane>) continue;
    least = {std::min(least[forward], there[b] + to_anchor[forward][b]),
             std::min(least[backward], back[b] + to_anchor[backward][b])};
  }
  to_anchor[forward][v] = least[forward];
  to_anchor[backward][v] = least[backward];
}

/// Sets the separator's distances from those of the boundary. A vertex that no anchor reaches
/// becomes the anchor of a new component. That search starts in the middle of the separator, which
/// is the nearest to all else.
template <class Lane>
Anchors add_anchors(const FrontRows<Lane>& rows, const Front& front,
                    const ToAnchor<Lane>& to_anchor) {
  const auto [out, in] = to_anchor;
  const RelaxKernels<Lane>& kernels = relax_kernels<Lane>();
  std::fill(out + front.boundary_size, out + padded(front.size), unreached<Lane>);
  for (std::size_t v = front.boundary_size; v < front.size; ++v) {
    if (rows.directed()) {
      reach_anchor(rows, front, v, to_anchor);
    } else {
      out[v] = kernels.least_sum(rows.from(front, v), out, front.boundary_size);
    }
  }
  Anchors anchors;
  const std::size_t size = front.separator_size();
  for (std::size_t step = size / 2; step < size + size / 2; ++step) {
    const std::size_t v = front.boundary_size + (step < size ? step : step - size);
    if (out[v] == unreached<Lane>) {
      ++anchors.count;
      const Lane* const there = rows.from(front, v);
      const Lane* const back = rows.of(backward).from(front, v);
      for (std::size_t w = front.boundary_size; w < front.size; ++w) {
        if (there[w] + back[w] == unreached<Lane>) continue;
        out[w] = back[w];
        in[w] = there[w];
      }
    }
    anchors.add({0, {out[v], in[v]}});
  }
  return anchors;
}

/// A child's, with those of its boundary set.
template <class Lane>
ToAnchor<Lane> inherit_anchors(const Shape& shape, std::uint32_t child,
                               const ToAnchor<Lane>& parent, std::size_t directions,
                               Workspace& workspace) {
  const Rows<Lane> own = take_rows<Lane>(workspace, directions, shape.fronts[child].size);
  const auto places = shape.places_in_parent(child);
  for (std::size_t direction = 0; direction < directions; ++direction) {
    for (std::size_t i = 0; i < places.size(); ++i)
      own[direction][i] = parent[direction][places[i]];
  }
  return {own[0], own[directions - 1]};
}

/// Of all components of an undirected graph, and within each strong one of a directed graph.
inline double widest_component(const Anchors& anchors, double longest_in_twig, double error) {
  return (anchors.furthest[forward] + anchors.furthest[backward] + 2 * longest_in_twig) /
         (1 - error);
}

}  // namespace keyportal::stages
