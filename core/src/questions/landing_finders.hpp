// The nearest vertex to a point, or the nearest point of an edge.
#pragma once

#include <memory>

#include "core/src/questions/space.hpp"

namespace keyportal {

class LandingFinder {
 public:
  LandingFinder() = default;
  LandingFinder(const LandingFinder&) = delete;
  LandingFinder& operator=(const LandingFinder&) = delete;
  virtual ~LandingFinder() = default;

  [[nodiscard]] virtual Landing nearest(const Point& point) const = 0;
};

/// Among these vertices, or the open edges between them. Where there is no such edge, points land
/// on the vertices. There must be one, and `graph` must outlive the result.
std::unique_ptr<const LandingFinder> landing_finder(const Graph& graph, const Space& space,
                                                    std::vector<Vertex> candidates, SnapTo to);

}  // namespace keyportal
