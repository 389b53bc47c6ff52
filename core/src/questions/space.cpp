#include "core/src/questions/space.hpp"

#include <keyportal/errors.hpp>
#include <numeric>

#include "core/src/graph/graph_state.hpp"

namespace keyportal {
namespace {

Point minus(const Point& a, const Point& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }

double dot(const Point& a, const Point& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Point blend(const Point& a, double of_a, const Point& b, double of_b) {
  return {of_a * a[0] + of_b * b[0], of_a * a[1] + of_b * b[1], of_a * a[2] + of_b * b[2]};
}

}  // namespace

Space::Space(const Graph& graph, bool solid)
    : Space(graph.coordinates(),
            solid && (GraphAccess::details(graph).levels || !graph.coordinates().geographic)) {}

Point Space::embed(const Point& point) const {
  if (!geographic_) return {point[0], point[1], solid_ ? point[2] : 0};
  const double longitude = point[0] * radians_per_degree;
  const double latitude = point[1] * radians_per_degree;
  const double up = solid_ ? 1 + point[2] / earth_radius : 1;
  const double out = up * std::cos(latitude);
  return {out * std::cos(longitude), out * std::sin(longitude), up * std::sin(latitude)};
}

double Space::length(std::span<const Point> line) const {
  double sum = 0;
  for (std::size_t i = 1; i < line.size(); ++i) sum += length(line[i - 1], line[i]);
  return sum;
}

Point Space::between(const Point& a, const Point& b, double share) const {
  if (share <= 0 || share >= 1) return share <= 0 ? a : b;
  Point point = blend(a, 1, minus(b, a), share);
  const double angle = geographic_ ? great_circle_length(a, b) / earth_radius : 0;
  if (angle == 0) return point;
  const Point up =
      blend(embed(a), std::sin((1 - share) * angle), embed(b), std::sin(share * angle));
  point[0] = std::atan2(up[1], up[0]) / radians_per_degree;
  point[1] = std::atan2(up[2], std::hypot(up[0], up[1])) / radians_per_degree;
  return point;
}

double Space::nearest_share(const Point& a, const Point& b, const Point& point) const {
  if (point == b) return 1;
  const Point start = embed(a);
  Point ahead = minus(embed(b), start);
  const Point offset = minus(embed(point), start);
  double share = dot(offset, ahead) / dot(ahead, ahead);
  if (geographic_ && !solid_) {
    // The angle from a, in the plane of the great circle.
    ahead = blend(ahead, 1, start, -dot(ahead, start));
    share = std::atan2(dot(offset, ahead) / std::sqrt(dot(ahead, ahead)), 1 + dot(offset, start)) /
            (great_circle_length(a, b) / earth_radius);
  }
  return share > 0 ? std::min(share, 1.0) : 0;
}

std::vector<Point> Space::part_of(std::span<const Point> line, double from, double to) const {
  const double whole = length(line);
  const double first = std::min(from, to) * whole;
  const double last = std::max(from, to) * whole;
  std::vector<Point> part;
  double start = 0;
  for (std::size_t i = 1; i < line.size() && (start < last || part.empty()); ++i) {
    const double step = length(line[i - 1], line[i]);
    const double end = start + step;
    const auto at = [&](double along) {
      return along >= end ? line[i] : between(line[i - 1], line[i], (along - start) / step);
    };
    if (part.empty() && (end > first || i + 1 == line.size())) part.push_back(at(first));
    if (!part.empty()) part.push_back(at(last));
    start = end;
  }
  if (to < from) std::reverse(part.begin(), part.end());
  return part;
}

Point street_point(const Graph& graph, std::uint32_t curve, std::size_t number) {
  const Course& course = GraphAccess::courses(graph)[curve];
  const Point first = point_of(graph.coordinates(), course.low);
  const Point last = point_of(graph.coordinates(), course.high);
  const std::size_t bends = course.bends.size() / 2;
  if (number == 0 || number > bends) return number == 0 ? first : last;
  return {course.bends[2 * number - 2], course.bends[2 * number - 1],
          std::lerp(first[2], last[2], number / (bends + 1.0))};
}

std::vector<Point> street_line(const Graph& graph, std::uint32_t low, std::uint32_t high,
                               std::uint32_t curve) {
  std::vector<Point> line{point_of(graph.coordinates(), low)};
  const std::size_t bends =
      curve == Location::plain ? 0 : GraphAccess::courses(graph)[curve].bends.size() / 2;
  while (line.size() <= bends) line.push_back(street_point(graph, curve, line.size()));
  line.push_back(point_of(graph.coordinates(), high));
  return line;
}

std::uint32_t shortest_course(const Graph& graph, std::uint32_t u, std::uint32_t v) {
  const Courses& all = GraphAccess::courses(graph);
  for (const Course& course : courses_between(all, u, v)) {
    if (course.surplus[u < v ? 0 : 1] == 0) return &course - all.data();
  }
  return Location::plain;
}

double street_metres(const Graph& graph, std::uint32_t u, std::uint32_t v, std::uint32_t curve) {
  if (curve == Location::plain) curve = shortest_course(graph, u, v);
  const Coordinates& points = graph.coordinates();
  const Space space(graph, true);
  const auto [low, high] = std::minmax(u, v);
  return curve == Location::plain ? space.length(point_of(points, low), point_of(points, high))
                                  : space.length(street_line(graph, low, high, curve));
}

void check_has_metres(const Graph& graph, std::string_view purpose) {
  if (graph.cost() != Cost::time)
    throw UsageError(std::string(purpose) + " needs lengths in seconds: build with --cost time");
  if (!graph.coordinates().geographic || graph.coordinates().dimensions == 0)
    throw UsageError(std::string(purpose) + " needs the longitude and latitude of the vertices");
}

}  // namespace keyportal
