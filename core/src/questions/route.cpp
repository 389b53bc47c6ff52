// Routes and their lines.
#include <keyportal/errors.hpp>
#include <keyportal/route.hpp>

#include "core/src/graph/graph_state.hpp"
#include "core/src/oracle_state.hpp"
#include "core/src/questions/exit_list.hpp"
#include "core/src/questions/guided_search.hpp"
#include "core/src/questions/space.hpp"
#include "core/src/search/adjacency.hpp"

namespace keyportal {
namespace {

class LineDrawer {
 public:
  explicit LineDrawer(const Graph& graph) : graph_(graph), space_(graph, true) {}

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
          street_line(graph_, std::min(u, v), std::max(u, v), shortest_course(graph_, u, v));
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
  /// Each part starts where the one before has ended.
  void append(const std::vector<Point>& part) {
    line_.insert(line_.end(), part.begin() + (line_.empty() ? 0 : 1), part.end());
  }

  const Graph& graph_;
  Space space_;
  std::vector<Point> line_;
};

/// From the only source of one list to the only target of another, through their exits.
search::FoundRoute search_between(const Oracle& oracle, const ExitList& exits,
                                  const ExitList& entries) {
  const layer::Layer* const layer = OracleAccess::state(oracle).layer;
  const Oracle& indexed = OracleAccess::indexed(oracle);
  std::vector<search::Terminal> sources;
  std::vector<search::Terminal> targets;
  for (const Vertex end : exits.ends())
    sources.push_back(
        {(layer != nullptr ? layer->source_node(end) : end).index, exits.offset(sources.size())});
  for (const Vertex end : entries.ends())
    targets.push_back(
        {(layer != nullptr ? layer->target_node(end) : end).index, entries.offset(targets.size())});
  search::FoundRoute found =
      search::guided_route(indexed.graph(), sources, targets, [&](std::uint32_t vertex) {
        double least = HUGE_VAL;
        for (const search::Terminal& target : targets)
          least = std::min(least, indexed.distance({vertex}, {target.vertex}) + target.offset);
        return least;
      });
  if (layer == nullptr) return found;
  const layer::TurnGraph& turns = layer->translation().turns();
  found.route.vertices = turns.vertices_along(found.route.vertices);
  for (std::size_t i = 0; i < sources.size(); ++i) {
    for (std::size_t j = 0; j < targets.size(); ++j) {
      const std::array ends{exits.ends()[i], entries.ends()[j]};
      const double length = layer->along(ends[0], ends[1]) + (exits.offset(i) + entries.offset(j));
      if (length < found.route.length)
        found = {{turns.vertices_in_street(ends[0].index, ends[1].index), length}, i, j};
    }
  }
  return found;
}

}  // namespace

struct Router::State {
  Oracle oracle;
};

/// The edges are arranged now, so that the first route is as quick as any.
Router::Router(const Oracle& oracle) : state_(std::make_shared<const State>(State{oracle})) {
  search::Adjacency::of(OracleAccess::indexed(oracle).graph());
}

Route Router::route(Vertex source, Vertex target) const {
  const Oracle& oracle = state_->oracle;
  check_range(source, target, oracle.graph().vertex_count());
  const Site from(oracle.graph(), Location::at(source), index::forward);
  const Site to(oracle.graph(), Location::at(target), index::backward);
  const ExitList exits(oracle, {&from, 1}, index::forward);
  Route best = search_between(oracle, exits, ExitList(oracle, {&to, 1}, index::backward)).route;
  best.length = exits.code().seconds(best.length);
  return best;
}

Trip Router::trip(const Location& source, const Location& target) const {
  const Oracle& oracle = state_->oracle;
  const Site from(oracle.graph(), source, index::forward);
  const Site to(oracle.graph(), target, index::backward);
  if (!source.known() || !target.known()) return {{.length = NAN}};
  const ExitList exits(oracle, {&from, 1}, index::forward);
  const ExitList entries(oracle, {&to, 1}, index::backward);
  Route best{.length = exits.direct(0, to)};
  std::array<double, 2> turning{to.location().share, to.location().share};
  if (search::FoundRoute found = search_between(oracle, exits, entries);
      found.route.length < best.length) {
    best = std::move(found.route);
    turning = {1.0 * exits.side_of(found.source), 1.0 * entries.side_of(found.target)};
  }
  if (std::isinf(best.length)) return {std::move(best)};
  LineDrawer drawer(oracle.graph());
  drawer.add_part(from.location(), from.location().share, turning[0]);
  drawer.add_vertices(best.vertices);
  if (!best.vertices.empty()) drawer.add_part(to.location(), turning[1], to.location().share);
  best.length = exits.code().seconds(best.length) + from.approaches(to);
  return drawer.trip(std::move(best));
}

std::string to_geojson(const Graph& graph, const Route& route) {
  if (!route.vertices.empty()) check_range({}, highest_of(route.vertices), graph.vertex_count());
  LineDrawer drawer(graph);
  drawer.add_vertices(route.vertices);
  return trip_to_geojson(graph, drawer.trip(route));
}

}  // namespace keyportal
