// The spaces in which to measure between a graph's points.
//
// Longitude and latitude are searched on the unit sphere: the shortest chord belongs to the
// shortest great circle, also at the poles and across the date line.
#pragma once

#include <keyportal/snap.hpp>
#include <vector>

#include "core/src/graph/geometry.hpp"

namespace keyportal {

class Space {
 public:
  /// Any heights count if it is `solid`.
  Space(const Coordinates& coordinates, bool solid)
      : geographic_(coordinates.geographic),
        dimensions_(coordinates.dimensions),
        solid_(solid && dimensions_ == 3) {}
  /// Unless `solid`, or on a globe without levels, the graph is seen from above.
  Space(const Graph& graph, bool solid);

  [[nodiscard]] bool solid() const { return solid_; }

  /// Where straight lines keep the order of lengths.
  [[nodiscard]] Point embed(const Point& point) const;

  [[nodiscard]] double length(const Point& a, const Point& b) const {
    if (!geographic_) return euclidean_length(embed(a), embed(b));
    return solid_ ? length_over_ground(Surface::sphere, a, b) : great_circle_length(a, b);
  }

  [[nodiscard]] double length(std::span<const Point> line) const;

  /// The point at this share of the shortest line from a to b.
  [[nodiscard]] Point between(const Point& a, const Point& b, double share) const;

  /// The share at which that line comes nearest to `point`.
  [[nodiscard]] double nearest_share(const Point& a, const Point& b, const Point& point) const;

  /// The part of a line between two shares of its length. It runs backwards if `to` is the lesser.
  [[nodiscard]] std::vector<Point> part_of(std::span<const Point> line, double from,
                                           double to) const;

  [[nodiscard]] Position position_of(const Point& point) const {
    return {point[0], point[1], dimensions_ == 3 ? std::optional(point[2]) : std::nullopt};
  }

 private:
  bool geographic_;
  std::uint32_t dimensions_;
  bool solid_;
};

/// A point of one of the graph's courses: 0 is its lower end, and its bends follow.
Point street_point(const Graph& graph, std::uint32_t curve, std::size_t number);

/// The points of an edge or of one of the graph's courses, from `low` to `high`.
std::vector<Point> street_line(const Graph& graph, std::uint32_t low, std::uint32_t high,
                               std::uint32_t curve);

/// The course that the graph's own edge from u to v takes, or Location::plain.
std::uint32_t shortest_course(const Graph& graph, std::uint32_t u, std::uint32_t v);

/// The length of a street's line. Without a `curve`, it is that of the graph's own edge.
double street_metres(const Graph& graph, std::uint32_t u, std::uint32_t v,
                     std::uint32_t curve = Location::plain);

/// Throws UsageError unless the graph's lengths are seconds, and its positions give metres.
void check_has_metres(const Graph& graph, std::string_view purpose);

}  // namespace keyportal
