// Lengths: which are allowed, and how they follow from positions.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <keyportal/graph.hpp>
#include <numbers>

namespace keyportal {

using Point = std::array<double, 3>;

/// The mean radius, and that of the equator, in metres.
inline constexpr double earth_radius = 6'371'008.8;
inline constexpr double equator_radius = 6'378'137;
inline constexpr double radians_per_degree = std::numbers::pi / 180;

/// 5 km/h, in metres a second.
inline constexpr double walking_speed = 5 / 3.6;

/// Null for a length that an edge may have, and otherwise the end of a sentence about it.
inline const char* length_fault(double length) {
  if (length >= 0 && (length <= Graph::max_length || std::isinf(length))) return nullptr;
  if (std::isnan(length)) return "is not a number";
  return length < 0 ? "is negative" : "is above the limit of 1e290";
}

/// Not NaN, and small enough that no length between such points passes Graph::max_length.
inline bool is_usable_coordinate(double value) { return std::abs(value) <= Graph::max_length / 10; }

inline double euclidean_length(const Point& a, const Point& b) {
  const double x = a[0] - b[0];
  const double y = a[1] - b[1];
  const double z = a[2] - b[2];
  const double square = x * x + y * y + z * z;
  return std::isnormal(square) ? std::sqrt(square) : std::hypot(x, y, z);
}

/// Metres on the sphere between two points of longitude and latitude, by the haversine formula.
inline double great_circle_length(const Point& a, const Point& b) {
  const double east = std::sin((b[0] - a[0]) * radians_per_degree / 2);
  const double north = std::sin((b[1] - a[1]) * radians_per_degree / 2);
  const double narrowing =
      std::cos(a[1] * radians_per_degree) * std::cos(b[1] * radians_per_degree);
  const double haversine = north * north + narrowing * east * east;
  return 2 * earth_radius * std::asin(std::sqrt(std::clamp(haversine, 0.0, 1.0)));
}

/// What x and y are measured on.
enum class Surface : std::uint8_t { plane, sphere, web_mercator };

inline bool fits_the_globe(const Point& point) {
  return point[0] >= -180 && point[0] <= 360 && std::abs(point[1]) <= 90;
}

/// Web Mercator stretches the WGS 84 ellipsoid by a little more northward than eastward. The
/// stretch is taken halfway, which is good for steps of many kilometres.
inline double web_mercator_length(const Point& a, const Point& b) {
  constexpr double eccentricity_squared = 6.69437999014e-3;
  const double height = (a[1] + b[1]) / 2 / equator_radius;
  const double flattened = 1 - eccentricity_squared * std::tanh(height) * std::tanh(height);
  // The short way round.
  const double across = std::abs(a[0] - b[0]);
  return std::hypot(std::min(across, std::abs(2 * std::numbers::pi * equator_radius - across)),
                    (a[1] - b[1]) * (1 - eccentricity_squared) / flattened) /
         (std::cosh(height) * std::sqrt(flattened));
}

/// Without heights.
inline double ground_length(Surface surface, const Point& a, const Point& b) {
  if (surface == Surface::plane) return euclidean_length({a[0], a[1], 0}, {b[0], b[1], 0});
  return surface == Surface::sphere ? great_circle_length(a, b) : web_mercator_length(a, b);
}

inline double length_over_ground(Surface surface, const Point& a, const Point& b) {
  return euclidean_length({ground_length(surface, a, b), 0, a[2] - b[2]}, {});
}

/// The third value is 0 in two dimensions.
inline Point point_of(const Coordinates& coordinates, std::uint32_t vertex) {
  const double* values = &coordinates.values[std::size_t{vertex} * coordinates.dimensions];
  return {values[0], values[1], coordinates.dimensions == 3 ? values[2] : 0};
}

inline bool fit_the_globe(const Coordinates& points) {
  for (std::size_t at = 0; at < points.values.size(); at += points.dimensions) {
    if (!fits_the_globe({points.values[at], points.values[at + 1], 0})) return false;
  }
  return true;
}

/// The same for all that name one place: on the globe, above -180 and up to 180.
inline double usual_x(double x, bool geographic) {
  return (!geographic ? x : x > 180 ? x - 360 : x == -180 ? 180 : x) + 0.0;
}

}  // namespace keyportal
