// Longitude and latitude are searched on the unit sphere: the shortest chord belongs to the
// shortest great circle, also at the poles and across the date line.
#include <fmt/core.h>

#include <keyportal/errors.hpp>
#include <keyportal/snap.hpp>

#include "core/src/questions/point_tree.hpp"
#include "core/src/search/adjacency.hpp"

namespace keyportal {
namespace {

constexpr double least_default_metres = 1000;
constexpr double least_default_share_of_extent = 0.01;

Point on_unit_sphere(const Point& degrees) {
  const double longitude = degrees[0] * radians_per_degree;
  const double latitude = degrees[1] * radians_per_degree;
  return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
          std::sin(latitude)};
}

Point from_above(const Point& point) { return {point[0], point[1], 0}; }

Point in_space(const Point& point) { return point; }

/// One way to measure between points, with the vertices' tree for it.
class View {
 public:
  using Embedding = Point (*)(const Point&);

  View(const Coordinates& coordinates, std::span<const Vertex> candidates, Embedding embed)
      : coordinates_(coordinates), candidates_(candidates), embed_(embed), tree_(embedded()) {}

  [[nodiscard]] double length(const Point& a, const Point& b) const {
    return coordinates_.geographic ? great_circle_length(a, b)
                                   : euclidean_length(embed_(a), embed_(b));
  }

  [[nodiscard]] Snap nearest(const Point& point) const {
    const Vertex vertex = candidates_[tree_.nearest(embed_(point))];
    return {vertex, length(point, point_of(coordinates_, vertex.index))};
  }

 private:
  [[nodiscard]] std::vector<Point> embedded() const {
    std::vector<Point> points;
    points.reserve(candidates_.size());
    for (const Vertex vertex : candidates_)
      points.push_back(embed_(point_of(coordinates_, vertex.index)));
    return points;
  }

  const Coordinates& coordinates_;
  std::span<const Vertex> candidates_;
  Embedding embed_;
  PointTree tree_;
};

std::vector<Vertex> candidates(const Graph& graph, const SnapOptions& options) {
  if (options.largest_component) return search::largest_component(graph);
  std::vector<Vertex> all;
  while (all.size() < graph.vertex_count()) all.push_back({static_cast<std::uint32_t>(all.size())});
  return all;
}

double extent(const Graph& graph) {
  Point low = point_of(graph.coordinates(), 0);
  Point high = low;
  for (std::uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    const Point point = point_of(graph.coordinates(), vertex);
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  }
  return euclidean_length(low, high);
}

double default_radius(const Graph& graph, const View& view) {
  const Coordinates& at = graph.coordinates();
  double radius =
      at.geographic ? least_default_metres : least_default_share_of_extent * extent(graph);
  for (const Edge& edge : graph.edges()) {
    radius = std::max(radius, view.length(point_of(at, edge.u), point_of(at, edge.v)));
  }
  return radius;
}

}  // namespace

class Snapper::State {
 public:
  State(Graph graph, const SnapOptions& options)
      : graph_(std::move(graph)),
        candidates_(candidates(graph_, options)),
        flat_(graph_.coordinates(), candidates_, geographic() ? on_unit_sphere : from_above) {
    if (graph_.coordinates().dimensions == 3 && !geographic()) {
      solid_.emplace(graph_.coordinates(), candidates_, in_space);
    }
    radius_ = options.radius ? *options.radius : default_radius(graph_, solid_ ? *solid_ : flat_);
  }

  [[nodiscard]] Snap snap(const Position& position) const {
    const View& view = position.z && solid_ ? *solid_ : flat_;
    const Point point{position.x, position.y, position.z.value_or(0)};
    if (!std::isfinite(point[0] + point[1] + point[2])) refuse(view, point, "is not finite");
    if (!on_earth(point)) refuse(view, point, "is not a longitude and a latitude");
    const Snap snap = view.nearest(point);
    if (snap.distance <= radius_) return snap;
    refuse(view, point,
           fmt::format("is {} from the nearest vertex, beyond the snap radius of {}",
                       readable(snap.distance), readable(radius_)));
  }

 private:
  [[nodiscard]] bool geographic() const { return graph_.coordinates().geographic; }

  [[nodiscard]] std::string readable(double length) const {
    return geographic() ? fmt::format("{:.1f} m", length) : fmt::format("{:.6g}", length);
  }

  [[nodiscard]] bool on_earth(const Point& point) const {
    return !geographic() || (std::abs(point[0]) <= 360 && std::abs(point[1]) <= 90);
  }

  [[noreturn]] void refuse(const View& view, const Point& point, const std::string& fault) const {
    std::string cause = fmt::format("the point {},{} {}", point[0], point[1], fault);
    const Point swapped{point[1], point[0], point[2]};
    if (on_earth(swapped) && view.nearest(swapped).distance <= radius_) {
      cause += fmt::format("; its coordinates look swapped: {} comes first, as in {},{}",
                           geographic() ? "longitude" : "x", swapped[0], swapped[1]);
    }
    throw InputError("", 0, cause);
  }

  Graph graph_;
  std::vector<Vertex> candidates_;
  View flat_;
  std::optional<View> solid_;
  double radius_ = 0;
};

Snapper::Snapper(const Graph& graph, const SnapOptions& options) {
  if (graph.coordinates().dimensions == 0 || graph.vertex_count() == 0) {
    throw UsageError("points need a graph with coordinates, and this one has none");
  }
  if (!(options.radius.value_or(0) >= 0)) {
    throw UsageError(fmt::format("the snap radius must be 0 or more, not {}", *options.radius));
  }
  state_ = std::make_shared<const State>(graph, options);
}

Snap Snapper::snap(const Position& position) const { return state_->snap(position); }

}  // namespace keyportal
