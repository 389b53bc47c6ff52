// The nearest vertex to a point, or the nearest point of an edge.
#pragma once

#include "core/src/questions/largest_component.hpp"
#include "core/src/questions/space.hpp"

namespace keyportal {

/// It serves all graphs that differ only in their lengths.
class LandingFinder {
 public:
  LandingFinder() = default;
  LandingFinder(const LandingFinder&) = delete;
  LandingFinder& operator=(const LandingFinder&) = delete;
  virtual ~LandingFinder() = default;

  /// Among the allowed vertices, of which there must be one, or the open edges between them. Where
  /// there is no such edge, the point lands on a vertex.
  [[nodiscard]] virtual Landing nearest(const Graph& graph, const VertexFilter& allowed,
                                        const Point& point) const = 0;
};

/// It lasts as long as the graph. `solid` is as for a Space.
const LandingFinder& landing_finder(const Graph& graph, bool solid, SnapTo to);

}  // namespace keyportal
