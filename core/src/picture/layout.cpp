// Without coordinates, each axis runs between two far vertices, and the law of cosines projects
// the others onto it. The second axis takes what the first leaves of each distance.
#include "core/src/picture/layout.hpp"

#include "core/src/graph/geometry.hpp"
#include "core/src/verify/dijkstra.hpp"

namespace keyportal::picture {
namespace {

Layout from_coordinates(const Graph& graph) {
  const Coordinates& coordinates = graph.coordinates();
  Layout layout(graph.vertex_count());
  double mean_y = 0;
  bool near_greenwich = false;
  for (std::uint32_t vertex = 0; vertex < layout.size(); ++vertex) {
    const Point point = point_of(coordinates, vertex);
    mean_y += point[1] / static_cast<double>(layout.size());
    near_greenwich = near_greenwich || std::abs(point[0]) < 90;
  }
  // The globe is cut open at the 180th meridian, unless the graph keeps to that side.
  const double middle = near_greenwich ? 0 : 180;
  const double narrowing = std::cos(mean_y * radians_per_degree);
  for (std::uint32_t vertex = 0; vertex < layout.size(); ++vertex) {
    const Point point = point_of(coordinates, vertex);
    layout[vertex] = coordinates.geographic
                         ? Place{std::remainder(point[0] - middle, 360), -point[1] / narrowing}
                         : Place{point[0], -point[1]};
  }
  return layout;
}

class Projector {
 public:
  /// Directions are left out, since they would leave most of a one-way graph out of reach.
  Projector(const Graph& graph, Vertex member)
      : vertex_count_(graph.vertex_count()),
        search_(graph.directed() ? Graph(vertex_count_, graph.edges()) : graph),
        place_(vertex_count_) {
    for (const auto& [vertex, distance] : search_.settle(member.index)) {
      place_[vertex] = component_.size();
      component_.push_back({vertex});
      unit_ = std::max(unit_, distance);
    }
  }

  [[nodiscard]] Layout layout() {
    const std::vector<double> x = axis(std::vector<double>(component_.size()));
    const std::vector<double> y = axis(x);
    Layout layout(vertex_count_);
    for (std::size_t i = 0; i < component_.size(); ++i) {
      layout[component_[i].index] = Place{x[i], y[i]};
    }
    return layout;
  }

 private:
  static std::size_t farthest(const std::vector<double>& squares) {
    return std::max_element(squares.begin(), squares.end()) - squares.begin();
  }

  /// Squared distances from one member, less their part along the axis `taken`.
  [[nodiscard]] std::vector<double> squares(std::size_t from, const std::vector<double>& taken) {
    std::vector<double> result(component_.size());
    for (const verifying::Settled& settled : search_.settle(component_[from].index)) {
      const std::size_t i = place_[settled.vertex];
      const double distance = settled.distance / unit_;
      result[i] = distance * distance - (taken[i] - taken[from]) * (taken[i] - taken[from]);
    }
    return result;
  }

  [[nodiscard]] std::vector<double> axis(const std::vector<double>& taken) {
    std::vector<double> along = squares(farthest(squares(0, taken)), taken);
    const std::size_t end = farthest(along);
    const double length = std::sqrt(std::max(along[end], 1e-12));
    const std::vector<double> from_end = squares(end, taken);
    for (std::size_t i = 0; i < along.size(); ++i)
      along[i] = (along[i] - from_end[i]) / (2 * length);
    return along;
  }

  std::uint32_t vertex_count_;
  verifying::Dijkstra search_;
  /// Of each member, in `component_`.
  std::vector<std::uint32_t> place_;
  std::vector<Vertex> component_;
  double unit_ = std::numeric_limits<double>::min();
};

}  // namespace

Layout lay_out(const Oracle& oracle, Vertex member) {
  if (oracle.graph().coordinates().dimensions != 0) return from_coordinates(oracle.graph());
  return Projector(oracle.graph(), member).layout();
}

}  // namespace keyportal::picture
