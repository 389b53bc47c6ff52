// The nearest of a set of points in space. This hides nanoflann.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "core/src/graph/geometry.hpp"

namespace keyportal {

class PointTree {
 public:
  explicit PointTree(std::vector<Point> points);
  ~PointTree();

  /// Of the points that count, if any does. Any of them where every squared distance overflows.
  [[nodiscard]] std::optional<std::uint32_t> nearest(
      const Point& point, const std::function<bool(std::uint32_t)>& counts) const;

  [[nodiscard]] std::vector<std::uint32_t> within(const Point& point, double radius) const;

 private:
  struct Index;
  std::unique_ptr<const Index> index_;
};

}  // namespace keyportal
