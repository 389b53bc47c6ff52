// The two arcs of a two-way street have the same bends in opposite orders, and become one course.
#include "core/src/graph/courses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <keyportal/errors.hpp>
#include <tuple>

#include "core/src/graph/edge_kinds.hpp"
#include "core/src/graph/geometry.hpp"

namespace keyportal {
namespace {

using Ends = std::pair<std::uint32_t, std::uint32_t>;

Ends course_ends(const Course& course) { return {course.low, course.high}; }

void check_curve(const Curve& curve, const GraphParts& parts, std::span<const Edge> edges) {
  const char* fault = nullptr;
  if (!std::all_of(curve.points.begin(), curve.points.end(), is_usable_coordinate))
    fault = "has a coordinate that is not finite";
  if (curve.points.size() % 2 != 0 || curve.points.size() < 4)
    fault = "needs two or more whole points";
  if (parts.coordinates.dimensions == 0) fault = "needs the coordinates of the vertices";
  if (curve.edge >= edges.size()) fault = "belongs to no edge";
  if (fault != nullptr)
    throw InputError("", 0, fmt::format("the curve of edge {} {}", curve.edge, fault));
}

std::vector<double> reversed_bends(std::span<const double> bends) {
  std::vector<double> reversed;
  for (std::size_t end = bends.size(); end > 0; end -= 2)
    reversed.insert(reversed.end(), {bends[end - 2], bends[end - 1]});
  return reversed;
}

/// Leaves the points between the edge's ends, from u to v. Returns false, and leaves none, where
/// the line is further from these than it is long, as in another system of coordinates.
bool keep_bends(std::vector<double>& points, const Edge& edge, const Coordinates& coordinates) {
  const auto span_to = [&](std::size_t at, const Point& end) {
    const double across = points[at] - end[0];
    const bool wraps = coordinates.geographic && std::abs(across) > 180;
    return std::hypot(wraps ? std::abs(across) - 360 : across, points[at + 1] - end[1]);
  };
  const auto gap = [&](std::size_t at, std::uint32_t vertex) {
    return span_to(at, point_of(coordinates, vertex));
  };
  const std::size_t last = points.size() - 2;
  if (gap(0, edge.v) + gap(last, edge.u) < gap(0, edge.u) + gap(last, edge.v))
    points = reversed_bends(points);
  double length = 0;
  for (std::size_t at = 0; at < last; at += 2)
    length += span_to(at, {points[at + 2], points[at + 3], 0});
  const bool fits = gap(0, edge.u) + gap(last, edge.v) <= length;
  // Files round the ends of a line and the positions of its vertices differently.
  const double close = 1e-6 * length;
  const std::size_t first = gap(0, edge.u) <= close ? 2 : 0;
  points.resize(gap(last, edge.v) <= close ? last : last + 2);
  points.erase(points.begin(), fits ? points.begin() + first : points.end());
  return fits;
}

/// With its lengths in place of the surplus, and NaN for a direction that it does not have.
Course drawn_course(const Edge& edge, const std::vector<double>& bends, bool one_way) {
  std::vector<double> reversed = reversed_bends(bends);
  const double back = one_way ? NAN : edge.length;
  if (edge.u > edge.v || (edge.u == edge.v && reversed < bends))
    return {edge.v, edge.u, {back, edge.length}, std::move(reversed)};
  return {edge.u, edge.v, {edge.length, back}, bends};
}

/// Of the curved edges, and of the straight ones beside them.
Courses drawn_courses(GraphParts& parts, std::span<const Edge> edges) {
  const std::vector<double> straight;
  std::vector<const std::vector<double>*> bends(edges.size(), &straight);
  std::vector<Ends> curved;
  std::size_t misfits = 0;
  for (Curve& curve : parts.curves) {
    check_curve(curve, parts, edges);
    misfits += keep_bends(curve.points, edges[curve.edge], parts.coordinates) ? 0 : 1;
    if (curve.points.empty()) continue;
    bends[curve.edge] = &curve.points;
    curved.emplace_back(std::minmax(edges[curve.edge].u, edges[curve.edge].v));
  }
  if (misfits > 0)
    parts.notes.push_back(
        fmt::format("Geometries far from their edge's ends, left out: {}.", misfits));
  std::sort(curved.begin(), curved.end());
  Courses all;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Edge& edge = edges[i];
    if (!std::binary_search(curved.begin(), curved.end(), Ends(std::minmax(edge.u, edge.v))))
      continue;
    all.push_back(drawn_course(edge, *bends[i], parts.directed && parts.keep_directions));
    all.back().kind = kind_at(parts, i);
  }
  return all;
}

/// Takes the graph's own lengths, the least in each direction, off courses with the same ends.
void leave_surplus(std::span<Course> parallel) {
  for (const std::size_t direction : {0, 1}) {
    double least = parallel[0].low == parallel[0].high ? 0 : HUGE_VAL;
    for (const Course& course : parallel) least = std::fmin(least, course.surplus[direction]);
    for (Course& course : parallel) {
      double& length = course.surplus[direction];
      length = std::isnan(length) ? HUGE_VAL : length == least ? 0 : length - least;
    }
  }
}

}  // namespace

Courses courses_of(GraphParts& parts, std::span<const Edge> edges) {
  Courses drawn = drawn_courses(parts, edges);
  const auto key = [](const Course& of) { return std::tie(of.low, of.high, of.bends); };
  std::sort(drawn.begin(), drawn.end(), [&](auto& a, auto& b) { return key(a) < key(b); });
  Courses all;
  for (Course& course : drawn) {
    if (all.empty() || key(all.back()) != key(course)) {
      all.push_back(std::move(course));
      continue;
    }
    all.back().kind = std::min(all.back().kind, course.kind);
    for (const std::size_t direction : {0, 1})
      all.back().surplus[direction] =
          std::fmin(all.back().surplus[direction], course.surplus[direction]);
  }
  for (std::size_t first = 0, count = 0; first < all.size(); first += count) {
    count = courses_between(all, all[first].low, all[first].high).size();
    leave_surplus(std::span(all).subspan(first, count));
  }
  return all;
}

std::span<const Course> courses_between(const Courses& courses, std::uint32_t u, std::uint32_t v) {
  const Ends wanted = std::minmax(u, v);
  const auto begin = std::partition_point(courses.begin(), courses.end(),
                                          [&](auto& of) { return course_ends(of) < wanted; });
  return {begin,
          std::find_if(begin, courses.end(), [&](auto& of) { return course_ends(of) != wanted; })};
}

}  // namespace keyportal
