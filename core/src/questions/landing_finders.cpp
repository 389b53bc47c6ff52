// Edges are cut into pieces of a bounded length, and a k-d tree holds the middles of these. The
// nearest piece has its middle within half that length of the nearest middle's distance.
// The trees hold every vertex and every edge; a search passes over those that are not allowed or
// open.
#include "core/src/questions/landing_finders.hpp"

#include <tuple>

#include "core/src/graph/graph_state.hpp"
#include "core/src/questions/point_tree.hpp"
#include "core/src/questions/site.hpp"

namespace keyportal {
namespace {

/// Those at which all edges are marked.
std::vector<bool> vertices_without_address(const Graph& graph) {
  const MarkedEdges& marked = GraphAccess::details(graph).marked;
  std::vector<bool> without(graph.vertex_count());
  if (marked.empty()) return without;
  for (const MarkedEdge& edge : marked) without[edge.low] = without[edge.high] = true;
  for (const Edge& edge : graph.edges()) {
    if ((without[edge.u] || without[edge.v]) &&
        kind_between(marked, edge.u, edge.v) == EdgeKind::ordinary)
      without[edge.u] = without[edge.v] = false;
  }
  return without;
}

class VertexFinder final : public LandingFinder {
 public:
  VertexFinder(const Graph& graph, const Space& space)
      : space_(space), no_address_(vertices_without_address(graph)), tree_(embedded(graph)) {}

  [[nodiscard]] std::optional<Landing> nearest(const Graph& graph, const LandingRule& rule,
                                               const Point& point) const override {
    const auto counts = [&](std::uint32_t vertex) {
      return (rule.anywhere || !no_address_[vertex]) && rule.allowed(vertex, vertex);
    };
    const std::optional<std::uint32_t> index =
        tree_.nearest(space_.embed(point), std::cref(counts));
    if (!index) return std::nullopt;
    const Vertex vertex{*index};
    const Point found = point_of(graph.coordinates(), vertex.index);
    return Landing{Location::at(vertex), space_.position_of(found), space_.length(point, found)};
  }

 private:
  [[nodiscard]] std::vector<Point> embedded(const Graph& graph) const {
    std::vector<Point> points(graph.vertex_count());
    for (std::uint32_t vertex = 0; vertex < points.size(); ++vertex)
      points[vertex] = space_.embed(point_of(graph.coordinates(), vertex));
    return points;
  }

  Space space_;
  std::vector<bool> no_address_;
  PointTree tree_;
};

/// A straight stretch of a street.
struct Stretch {
  std::uint32_t low;
  std::uint32_t high;
  std::uint32_t curve;
  /// Its first point, in the street's line; or of a plain edge, its place among the TwoWayEdges.
  std::uint32_t place;
  EdgeKind kind;

  [[nodiscard]] auto key() const { return std::tuple(low, high, curve, place); }

  [[nodiscard]] bool is_open(const Graph& graph) const {
    if (curve != Location::plain)
      return std::ranges::min(street_lengths(graph, low, high, curve)) < HUGE_VAL;
    const TwoWayEdges edges(graph);
    const std::size_t forward = std::size_t{2} * place;
    return std::min(edges.length(forward), edges.length(forward + 1)) < HUGE_VAL;
  }

  [[nodiscard]] std::array<Point, 2> ends(const Graph& graph) const {
    if (curve == Location::plain)
      return {point_of(graph.coordinates(), low), point_of(graph.coordinates(), high)};
    return {street_point(graph, curve, place), street_point(graph, curve, place + 1)};
  }
};

std::vector<Stretch> stretches_of(const Graph& graph) {
  const Courses& courses = GraphAccess::courses(graph);
  const MarkedEdges& marked = GraphAccess::details(graph).marked;
  const std::span<const Edge> edges = TwoWayEdges(graph).ends();
  std::vector<Stretch> all;
  for (std::uint32_t i = 0; i < edges.size(); ++i) {
    const auto [u, v, length] = edges[i];
    if (courses_between(courses, u, v).empty())
      all.push_back({u, v, Location::plain, i, kind_between(marked, u, v)});
  }
  for (std::uint32_t curve = 0; curve < courses.size(); ++curve) {
    const Course& course = courses[curve];
    for (std::uint32_t start = 0; start <= course.bends.size() / 2; ++start)
      all.push_back({course.low, course.high, curve, start, course.kind});
  }
  return all;
}

class StreetFinder final : public LandingFinder {
 public:
  StreetFinder(const Graph& graph, const Space& space)
      : space_(space), stretches_(stretches_of(graph)), tree_(middles(graph)) {}

  [[nodiscard]] std::optional<Landing> nearest(const Graph& graph, const LandingRule& rule,
                                               const Point& point) const override {
    const auto counts = [&](std::uint32_t piece) {
      const Stretch& stretch = stretches_[stretch_of_[piece]];
      return (rule.anywhere || stretch.kind == EdgeKind::ordinary) && stretch.is_open(graph) &&
             rule.allowed(stretch.low, stretch.high);
    };
    const Point centre = space_.embed(point);
    const std::optional<std::uint32_t> first = tree_.nearest(centre, std::cref(counts));
    if (!first) return std::nullopt;
    Foot best = foot_on(graph, *first, point);
    const double reach = euclidean_length(centre, space_.embed(best.point)) + half_piece_;
    for (const std::uint32_t piece : tree_.within(centre, reach * (1 + 1e-9))) {
      const Foot other = foot_on(graph, piece, point);
      if (std::pair(other.distance, other.stretch->key()) <
              std::pair(best.distance, best.stretch->key()) &&
          counts(piece))
        best = other;
    }
    return Landing{location_of(graph, best), space_.position_of(best.point), best.distance};
  }

 private:
  /// The nearest point of a stretch.
  struct Foot {
    const Stretch* stretch;
    double share;
    Point point;
    double distance;
  };

  /// No piece is longer than the mean stretch, so there are at most twice as many.
  std::vector<Point> middles(const Graph& graph) {
    double mean = 0;
    for (const Stretch& stretch : stretches_)
      mean += space_.length(stretch.ends(graph)) / stretches_.size();
    std::vector<Point> points;
    for (const Stretch& stretch : stretches_) {
      const auto [a, b] = stretch.ends(graph);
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

  [[nodiscard]] Foot foot_on(const Graph& graph, std::uint32_t piece, const Point& point) const {
    const Stretch& stretch = stretches_[stretch_of_[piece]];
    const auto [a, b] = stretch.ends(graph);
    const double share = space_.nearest_share(a, b, point);
    const Point foot = space_.between(a, b, share);
    return {&stretch, share, foot, space_.length(point, foot)};
  }

  [[nodiscard]] Location location_of(const Graph& graph, const Foot& foot) const {
    const auto [low, high, curve, start, kind] = *foot.stretch;
    double share = foot.share;
    if (curve != Location::plain) {
      const std::vector<Point> line = street_line(graph, low, high, curve);
      const double before = space_.length(std::span(line).first(start + 1));
      share = (before + share * space_.length(line[start], line[start + 1])) / space_.length(line);
    }
    if (!(share > 0 && share < 1)) return Location::at({share > 0 ? high : low});
    return {{low}, {high}, share, curve};
  }

  Space space_;
  std::vector<Stretch> stretches_;
  /// For each piece.
  std::vector<std::uint32_t> stretch_of_;
  double half_piece_ = 0;
  PointTree tree_;
};

template <class Finder>
const LandingFinder& shared_finder(const Graph& graph, bool solid) {
  Family& family = GraphAccess::family(graph);
  const Space space(graph, solid);
  return space.solid() ? family.get<Finder, 1>(graph, space) : family.get<Finder, 0>(graph, space);
}

}  // namespace

const LandingFinder& landing_finder(const Graph& graph, bool solid, SnapTo to) {
  return to == SnapTo::street ? shared_finder<StreetFinder>(graph, solid)
                              : shared_finder<VertexFinder>(graph, solid);
}

}  // namespace keyportal
