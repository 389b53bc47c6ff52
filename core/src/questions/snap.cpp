// Checks a point, finds where it lands, and refuses it beyond the radius.
#include <fmt/core.h>

#include <keyportal/errors.hpp>
#include <keyportal/snap.hpp>

#include "core/src/graph/graph_state.hpp"
#include "core/src/questions/landing_finders.hpp"

namespace keyportal {
namespace {

constexpr double least_default_metres = 1000;
constexpr double least_default_share_of_extent = 0.01;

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

struct DefaultRadius {
  explicit DefaultRadius(const Graph& graph) {
    const Coordinates& at = graph.coordinates();
    const Space view(graph, true);
    value = at.geographic ? least_default_metres : least_default_share_of_extent * extent(graph);
    for (const Edge& edge : graph.edges()) {
      const double length = view.length(point_of(at, edge.u), point_of(at, edge.v));
      if (length > value &&
          kind_between(GraphAccess::details(graph).marked, edge.u, edge.v) == EdgeKind::ordinary)
        value = length;
    }
  }

  double value;
};

}  // namespace

class Snapper::State {
 public:
  /// The graph or its oracle tells the `components`.
  State(Graph graph, const auto& components, const SnapOptions& options)
      : graph_(std::move(graph)), options_(options) {
    const Coordinates& coordinates = graph_.coordinates();
    if (coordinates.dimensions == 0 || graph_.vertex_count() == 0)
      throw UsageError("points need a graph with coordinates, and this one has none");
    if (!(options.radius.value_or(0) >= 0))
      throw UsageError(fmt::format("the snap radius must be 0 or more, not {}", *options.radius));
    if (options.largest_component) allowed_ = in_largest_component(components);
    flat_ = &landing_finder(graph_, false, options.to);
    solid_ = &landing_finder(graph_, true, options.to);
    radius_ = options.radius ? *options.radius
                             : GraphAccess::family(graph_).get<DefaultRadius>(graph_).value;
  }

  [[nodiscard]] Landing land(const Position& position) const {
    const bool solid = position.z && Space(graph_, true).solid();
    const Point point{position.x, position.y, solid ? *position.z : 0};
    if (!std::isfinite(point[0] + point[1] + point[2])) refuse(solid, point, "is not finite");
    if (!on_earth(point)) refuse(solid, point, "is not a longitude and a latitude");
    Landing landing = nearest(solid, point, options_.anywhere);
    if (!(landing.distance <= radius_)) {
      const bool nearer = nearest(solid, point, true).distance <= radius_;
      refuse(solid, point,
             fmt::format("is {} from the nearest {}, beyond the snap radius of {}{}",
                         readable(landing.distance),
                         options_.to == SnapTo::street ? "street" : "vertex", readable(radius_),
                         nearer ? "; a tunnel, a ferry or a motorway is nearer, and takes points "
                                  "only with --snap-anywhere"
                                : ""));
    }
    if (!options_.add_distance) return landing;
    landing.location.approach =
        landing.distance / (graph_.cost() == Cost::time ? walking_speed : 1);
    landing.location.x = position.x;
    landing.location.y = position.y;
    return landing;
  }

 private:
  /// Where no edge is open, the point lands on a vertex.
  [[nodiscard]] Landing nearest(bool solid, const Point& point, bool anywhere) const {
    const LandingFinder& finder = solid ? *solid_ : *flat_;
    if (const auto found = finder.nearest(graph_, {allowed_, anywhere}, point)) return *found;
    if (!anywhere) return nearest(solid, point, true);
    return landing_finder(graph_, solid, SnapTo::vertex)
        .nearest(graph_, {allowed_, true}, point)
        .value();
  }

  [[nodiscard]] bool geographic() const { return graph_.coordinates().geographic; }

  [[nodiscard]] std::string readable(double length) const {
    return geographic() ? fmt::format("{:.1f} m", length) : fmt::format("{:.6g}", length);
  }

  [[nodiscard]] bool on_earth(const Point& point) const {
    return !geographic() || (std::abs(point[0]) <= 360 && std::abs(point[1]) <= 90);
  }

  [[noreturn]] void refuse(bool solid, const Point& point, const std::string& fault) const {
    std::string cause = fmt::format("the point {},{} {}", point[0], point[1], fault);
    const Point swapped{point[1], point[0], point[2]};
    if (on_earth(swapped) && nearest(solid, swapped, options_.anywhere).distance <= radius_) {
      cause += fmt::format("; its coordinates look swapped: {} comes first, as in {},{}",
                           geographic() ? "longitude" : "x", swapped[0], swapped[1]);
    }
    throw InputError("", 0, cause);
  }

  Graph graph_;
  SnapOptions options_;
  ComponentFilter allowed_ = [](std::uint32_t /*u*/, std::uint32_t /*v*/) { return true; };
  const LandingFinder* flat_;
  const LandingFinder* solid_;
  double radius_;
};

Snapper::Snapper(const Graph& graph, const SnapOptions& options)
    : state_(std::make_shared<const State>(graph, graph, options)) {}

Snapper::Snapper(const Oracle& oracle, const SnapOptions& options)
    : state_(std::make_shared<const State>(oracle.graph(), oracle, options)) {}

Snap Snapper::snap(const Position& position) const {
  const Landing landing = land(position);
  return {landing.location.nearer_end(), landing.distance};
}

Landing Snapper::land(const Position& position) const { return state_->land(position); }

SnapTo parse_snap_to(std::string_view name) {
  if (name == "vertex") return SnapTo::vertex;
  if (name == "street") return SnapTo::street;
  throw UsageError(fmt::format("a point snaps to vertex or street, not to \"{}\"", name));
}

}  // namespace keyportal
