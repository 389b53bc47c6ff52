// The nearest vertex to a point, or the nearest point of an edge.
#pragma once

#include "core/src/questions/largest_component.hpp"
#include "core/src/questions/space.hpp"

namespace keyportal {

/// Where a point may land.
struct LandingRule {
  const ComponentFilter& allowed;
  /// Otherwise only on an ordinary edge, or on a vertex that has one or has no edge at all.
  bool anywhere;
};

/// It serves all graphs that differ only in their lengths.
class LandingFinder {
 public:
  LandingFinder() = default;
  LandingFinder(const LandingFinder&) = delete;
  LandingFinder& operator=(const LandingFinder&) = delete;
  virtual ~LandingFinder() = default;

  /// Among the allowed vertices, or the open edges between them. Empty where the rule leaves none.
  [[nodiscard]] virtual std::optional<Landing> nearest(const Graph& graph, const LandingRule& rule,
                                                       const Point& point) const = 0;
};

/// It lasts as long as the graph. `solid` is as for a Space.
const LandingFinder& landing_finder(const Graph& graph, bool solid, SnapTo to);

}  // namespace keyportal
