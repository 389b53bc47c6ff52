// Routes, and their GeoJSON (RFC 7946).
#include <keyportal/errors.hpp>
#include <keyportal/route.hpp>
#include <nlohmann/json.hpp>

#include "core/src/questions/guided_search.hpp"

namespace keyportal {
namespace {

using Json = nlohmann::ordered_json;

Json line_string(const Coordinates& coordinates, std::span<const Vertex> vertices) {
  if (vertices.empty()) return nullptr;
  std::vector<std::vector<double>> line;
  for (const Vertex vertex : vertices) {
    const double* first = &coordinates.values[std::size_t{vertex.index} * coordinates.dimensions];
    line.emplace_back(first, first + coordinates.dimensions);
  }
  // A LineString has at least two positions.
  if (line.size() == 1) line.push_back(line.front());
  return {{"type", "LineString"}, {"coordinates", line}};
}

}  // namespace

struct Router::State {
  Oracle oracle;
  search::Adjacency adjacency;
};

Router::Router(const Oracle& oracle)
    : state_(std::make_shared<const State>(State{oracle, search::Adjacency(oracle.graph())})) {}

Route Router::route(Vertex source, Vertex target) const {
  return search::guided_route(state_->adjacency, source, target, [&](std::uint32_t vertex) {
    return state_->oracle.distance({vertex}, target);
  });
}

std::string to_geojson(const Graph& graph, const Route& route) {
  if (graph.coordinates().dimensions == 0) {
    throw UsageError("GeoJSON needs a graph with coordinates, and this one has none");
  }
  std::vector<std::string> ids;
  ids.reserve(route.vertices.size());
  for (const Vertex vertex : route.vertices) ids.push_back(graph.ids().name(vertex));
  const Json feature{{"type", "Feature"},
                     {"properties", {{"length", route.length}, {"vertices", ids}}},
                     {"geometry", line_string(graph.coordinates(), route.vertices)}};
  return feature.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace keyportal
