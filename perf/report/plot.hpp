// Line plots as SVG.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "perf/report/axis.hpp"

namespace keyportal::perf {

enum class Marker : std::uint8_t { circle, square, triangle, diamond, none };

struct Point {
  double x = 0;
  double y = 0;
};

struct Series {
  std::string name;
  /// Joined in this order. Points that an axis cannot show are left out.
  std::vector<Point> points{};
  /// As markup.hpp numbers them.
  std::size_t colour = 0;
  Marker marker = Marker::circle;
  bool dashed = false;
};

struct Axis {
  std::string label;
  Scale scale = Scale::linear;
};

struct Plot {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series{};
};

/// For a page, or as a whole .svg file.
std::string to_svg(Plot plot);

}  // namespace keyportal::perf
