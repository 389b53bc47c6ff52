// A route as a GeoJSON Feature (RFC 7946).
#include <cmath>
#include <keyportal/errors.hpp>
#include <keyportal/route.hpp>
#include <nlohmann/json.hpp>

namespace keyportal {
namespace {

using Json = nlohmann::ordered_json;
using Line = std::vector<std::vector<double>>;

/// Cuts a line where it crosses the antimeridian (section 3.1.9). Each step goes the short way
/// round.
std::vector<Line> cut_at_antimeridian(const Line& line) {
  std::vector<Line> parts(1);
  for (std::vector<double> point : line) {
    point[0] = std::remainder(point[0], 360);
    const std::vector<double> last = parts.back().empty() ? point : parts.back().back();
    if (std::abs(point[0] - last[0]) > 180 && std::abs(point[0]) == 180) {
      point[0] = -point[0];
    } else if (std::abs(point[0] - last[0]) > 180) {
      const double border = std::copysign(180, last[0]);
      const double share = (border - last[0]) / (point[0] + 2 * border - last[0]);
      std::vector<double> crossing{border};
      for (std::size_t axis = 1; axis < point.size(); ++axis)
        crossing.push_back(std::lerp(last[axis], point[axis], share));
      if (share > 0) parts.back().push_back(crossing);
      if (parts.back().size() < 2) parts.pop_back();
      crossing[0] = -border;
      parts.push_back({crossing});
    }
    parts.back().push_back(point);
  }
  return parts;
}

Json geometry_of(std::span<const Position> positions, bool geographic) {
  if (positions.empty()) return nullptr;
  Line line;
  for (const Position& position : positions) {
    line.push_back({position.x, position.y});
    if (position.z) line.back().push_back(*position.z);
  }
  // A LineString has at least two positions.
  if (line.size() == 1) line.push_back(line.front());
  const std::vector<Line> parts = geographic ? cut_at_antimeridian(line) : std::vector<Line>{line};
  if (parts.size() > 1) return {{"type", "MultiLineString"}, {"coordinates", parts}};
  return {{"type", "LineString"}, {"coordinates", parts[0]}};
}

}  // namespace

std::string trip_to_geojson(const Graph& graph, const Trip& trip) {
  if (graph.coordinates().dimensions == 0) {
    throw UsageError("GeoJSON needs a graph with coordinates, and this one has none");
  }
  std::vector<std::string> ids;
  ids.reserve(trip.route.vertices.size());
  for (const Vertex vertex : trip.route.vertices) ids.push_back(graph.ids().name(vertex));
  Json feature{{"type", "Feature"},
               {"properties", {{"length", trip.route.length}, {"vertices", ids}}},
               {"geometry", geometry_of(trip.line, graph.coordinates().geographic)}};
  if (graph.coordinates().geographic) feature["properties"]["metres"] = trip.metres.value_or(NAN);
  return feature.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace keyportal
