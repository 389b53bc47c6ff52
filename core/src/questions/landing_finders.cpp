// Edges are cut into pieces of a bounded length, and a k-d tree holds the middles of these. The
// nearest piece has its middle within half that length of the nearest middle's distance.
#include "core/src/questions/landing_finders.hpp"

#include <tuple>

#include "core/src/graph/graph_state.hpp"
#include "core/src/questions/point_tree.hpp"
#include "core/src/questions/site.hpp"

namespace keyportal {
namespace {

class VertexFinder final : public LandingFinder {
 public:
  VertexFinder(const Graph& graph, const Space& space, std::vector<Vertex> candidates)
      : coordinates_(graph.coordinates()),
        space_(space),
        candidates_(std::move(candidates)),
        tree_(embedded()) {}

  [[nodiscard]] Landing nearest(const Point& point) const override {
    const Vertex vertex = candidates_[tree_.nearest(space_.embed(point))];
    const Point found = point_of(coordinates_, vertex.index);
    return {Location::at(vertex), space_.position_of(found), space_.length(point, found)};
  }

 private:
  [[nodiscard]] std::vector<Point> embedded() const {
    std::vector<Point> points;
    points.reserve(candidates_.size());
    for (const Vertex vertex : candidates_)
      points.push_back(space_.embed(point_of(coordinates_, vertex.index)));
    return points;
  }

  const Coordinates& coordinates_;
  Space space_;
  std::vector<Vertex> candidates_;
  PointTree tree_;
};

/// A straight stretch of a street.
struct Stretch {
  std::uint32_t low;
  std::uint32_t high;
  std::uint32_t curve;
  /// Its first point, in the street's line.
  std::uint32_t start;

  [[nodiscard]] auto key() const { return std::tuple(low, high, curve, start); }
};

std::vector<Stretch> open_stretches(const Graph& graph, std::span<const Vertex> candidates) {
  std::vector<bool> allowed(graph.vertex_count());
  for (const Vertex vertex : candidates) allowed[vertex.index] = true;
  const Courses& courses = GraphAccess::courses(graph);
  const TwoWayEdges edges(graph);
  std::vector<Stretch> all;
  for (std::size_t i = 0; i < edges.ends().size(); ++i) {
    const auto [u, v, ignored] = edges.ends()[i];
    const bool open = std::min(edges.length(2 * i), edges.length(2 * i + 1)) < HUGE_VAL;
    if (open && allowed[u] && allowed[v] && courses_between(courses, u, v).empty())
      all.push_back({u, v, Location::plain, 0});
  }
  for (std::uint32_t curve = 0; curve < courses.size(); ++curve) {
    const Course& course = courses[curve];
    const auto [there, back] = street_lengths(graph, course.low, course.high, curve);
    if (std::min(there, back) == HUGE_VAL || !allowed[course.low] || !allowed[course.high])
      continue;
    for (std::uint32_t start = 0; start <= course.bends.size() / 2; ++start)
      all.push_back({course.low, course.high, curve, start});
  }
  return all;
}

class StreetFinder final : public LandingFinder {
 public:
  StreetFinder(const Graph& graph, const Space& space, std::vector<Stretch> stretches)
      : graph_(graph), space_(space), stretches_(std::move(stretches)), tree_(middles()) {}

  [[nodiscard]] Landing nearest(const Point& point) const override {
    const Point centre = space_.embed(point);
    Foot best = foot_on(tree_.nearest(centre), point);
    const double reach = euclidean_length(centre, space_.embed(best.point)) + half_piece_;
    for (const std::uint32_t piece : tree_.within(centre, reach * (1 + 1e-9))) {
      const Foot other = foot_on(piece, point);
      if (std::pair(other.distance, other.stretch->key()) <
          std::pair(best.distance, best.stretch->key()))
        best = other;
    }
    return {location_of(best), space_.position_of(best.point), best.distance};
  }

 private:
  /// The nearest point of a stretch.
  struct Foot {
    const Stretch* stretch;
    double share;
    Point point;
    double distance;
  };

  [[nodiscard]] std::array<Point, 2> ends_of(const Stretch& stretch) const {
    if (stretch.curve == Location::plain)
      return {point_of(graph_.coordinates(), stretch.low),
              point_of(graph_.coordinates(), stretch.high)};
    return {street_point(graph_, stretch.curve, stretch.start),
            street_point(graph_, stretch.curve, stretch.start + 1)};
  }

  /// No piece is longer than the mean stretch, so there are at most twice as many.
  std::vector<Point> middles() {
    double mean = 0;
    for (const Stretch& stretch : stretches_)
      mean += space_.length(ends_of(stretch)) / stretches_.size();
    std::vector<Point> points;
    for (const Stretch& stretch : stretches_) {
      const auto [a, b] = ends_of(stretch);
      const double pieces =
          std::isnormal(mean) ? std::max(std::ceil(space_.length(a, b) / mean), 1.0) : 1;
      for (std::size_t piece = 0; piece < pieces; ++piece) {
        points.push_back(space_.embed(space_.between(a, b, (piece + 0.5) / pieces)));
        stretch_of_.push_back(&stretch - stretches_.data());
      }
      const Point middle = space_.between(a, b, 0.5 / pieces);
      half_piece_ = std::max(half_piece_, euclidean_length(space_.embed(a), space_.embed(middle)));
    }
    return points;
  }

  [[nodiscard]] Foot foot_on(std::uint32_t piece, const Point& point) const {
    const Stretch& stretch = stretches_[stretch_of_[piece]];
    const auto [a, b] = ends_of(stretch);
    const double share = space_.nearest_share(a, b, point);
    const Point foot = space_.between(a, b, share);
    return {&stretch, share, foot, space_.length(point, foot)};
  }

  [[nodiscard]] Location location_of(const Foot& foot) const {
    const auto [low, high, curve, start] = *foot.stretch;
    double share = foot.share;
    if (curve != Location::plain) {
      const std::vector<Point> line = street_line(graph_, low, high, curve);
      const double before = space_.length(std::span(line).first(start + 1));
      share = (before + share * space_.length(line[start], line[start + 1])) / space_.length(line);
    }
    if (!(share > 0 && share < 1)) return Location::at({share > 0 ? high : low});
    return {{low}, {high}, share, curve};
  }

  const Graph& graph_;
  Space space_;
  std::vector<Stretch> stretches_;
  /// For each piece.
  std::vector<std::uint32_t> stretch_of_;
  double half_piece_ = 0;
  PointTree tree_;
};

}  // namespace

std::unique_ptr<const LandingFinder> landing_finder(const Graph& graph, const Space& space,
                                                    std::vector<Vertex> candidates, SnapTo to) {
  std::vector<Stretch> stretches;
  if (to == SnapTo::street) stretches = open_stretches(graph, candidates);
  if (stretches.empty()) return std::make_unique<VertexFinder>(graph, space, std::move(candidates));
  return std::make_unique<StreetFinder>(graph, space, std::move(stretches));
}

}  // namespace keyportal
