// Routes and their lines.
#include <keyportal/errors.hpp>
#include <keyportal/route.hpp>

#include "core/src/graph/graph_state.hpp"
#include "core/src/oracle_state.hpp"
#include "core/src/questions/guided_search.hpp"
#include "core/src/questions/site.hpp"
#include "core/src/questions/space.hpp"
#include "core/src/search/adjacency.hpp"

namespace keyportal {
namespace {

class LineDrawer {
 public:
  explicit LineDrawer(const Graph& graph) : graph_(graph), space_(graph.coordinates(), true) {}

  /// Along the location's street, between two shares of it.
  void add_part(const Location& on, double from, double to) {
    if (graph_.coordinates().dimensions == 0 || on.share == 0) return;
    append(space_.part_of(street_line(graph_, on.from.index, on.to.index, on.curve), from, to));
  }

  void add_vertices(std::span<const Vertex> vertices) {
    if (graph_.coordinates().dimensions == 0 || vertices.empty()) return;
    append({point_of(graph_.coordinates(), vertices[0].index)});
    for (std::size_t i = 1; i < vertices.size(); ++i) {
      const std::uint32_t u = vertices[i - 1].index;
      const std::uint32_t v = vertices[i].index;
      std::vector<Point> line =
          street_line(graph_, std::min(u, v), std::max(u, v), shortest_course(u, v));
      if (u > v) std::reverse(line.begin(), line.end());
      append(line);
    }
  }

  [[nodiscard]] Trip trip(Route route) const {
    Trip result{std::move(route)};
    for (const Point& point : line_) result.line.push_back(space_.position_of(point));
    if (!line_.empty()) result.metres = space_.length(line_);
    return result;
  }

 private:
  [[nodiscard]] std::uint32_t shortest_course(std::uint32_t u, std::uint32_t v) const {
    const Courses& all = GraphAccess::courses(graph_);
    for (const Course& course : courses_between(all, u, v)) {
      if (course.surplus[u < v ? 0 : 1] == 0) return &course - all.data();
    }
    return Location::plain;
  }

  /// Each part starts where the one before has ended.
  void append(const std::vector<Point>& part) {
    line_.insert(line_.end(), part.begin() + (line_.empty() ? 0 : 1), part.end());
  }

  const Graph& graph_;
  Space space_;
  std::vector<Point> line_;
};

}  // namespace

struct Router::State {
  Oracle oracle;
};

/// The edges are arranged now, so that the first route is as quick as any.
Router::Router(const Oracle& oracle) : state_(std::make_shared<const State>(State{oracle})) {
  search::Adjacency::of(oracle.graph());
}

Route Router::route(Vertex source, Vertex target) const {
  return search::guided_route(state_->oracle.graph(), source, target, [&](std::uint32_t vertex) {
    return state_->oracle.distance({vertex}, target);
  });
}

/// Each pair of exits is searched, since the best answer need not belong to the best route.
Trip Router::trip(const Location& source, const Location& target) const {
  const Graph& graph = state_->oracle.graph();
  const Site from(graph, source, index::forward);
  const Site to(graph, target, index::backward);
  if (!source.known() || !target.known()) return {{.length = NAN}};
  Route best{.length = from.direct(to)};
  std::array<double, 2> turning{to.location().share, to.location().share};
  std::array<std::array<Route, index::End::most_exits>, index::End::most_exits> between;
  const index::BestExits exits = least_over_exits(from.end(), to.end(), [&](auto i, auto j) {
    return (between[i][j] = route({from.end().exits[i]}, {to.end().exits[j]})).length;
  });
  if (exits.length < best.length) {
    best = {std::move(between[exits.from][exits.to].vertices), exits.length};
    turning = {from.share_of(exits.from), to.share_of(exits.to)};
  }
  if (std::isinf(best.length)) return {std::move(best)};
  LineDrawer drawer(graph);
  drawer.add_part(from.location(), from.location().share, turning[0]);
  drawer.add_vertices(best.vertices);
  if (!best.vertices.empty()) drawer.add_part(to.location(), turning[1], to.location().share);
  best.length += from.approaches(to);
  return drawer.trip(std::move(best));
}

std::string to_geojson(const Graph& graph, const Route& route) {
  if (!route.vertices.empty()) check_range({}, highest_of(route.vertices), graph.vertex_count());
  LineDrawer drawer(graph);
  drawer.add_vertices(route.vertices);
  return trip_to_geojson(graph, drawer.trip(route));
}

}  // namespace keyportal
