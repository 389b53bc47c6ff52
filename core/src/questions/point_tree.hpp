// The nearest of a set of points in space. This hides nanoflann.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/src/graph/geometry.hpp"

namespace keyportal {

class PointTree {
 public:
  /// There must be a point.
  explicit PointTree(std::vector<Point> points);
  ~PointTree();

  /// Any of the points where every squared distance overflows.
  [[nodiscard]] std::uint32_t nearest(const Point& point) const;

  [[nodiscard]] std::vector<std::uint32_t> within(const Point& point, double radius) const;

 private:
  struct Index;
  std::unique_ptr<const Index> index_;
};

}  // namespace keyportal
