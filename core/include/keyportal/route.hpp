// The path between two vertices, not only its length.
#pragma once

#include <keyportal/oracle.hpp>
#include <keyportal/snap.hpp>
#include <memory>
#include <string>
#include <vector>

namespace keyportal {

struct Route {
  /// From source to target along open edges, with no vertex twice unless turns call for it. Empty
  /// where there is no path.
  std::vector<Vertex> vertices{};
  /// The sum of its edges and turns, or infinity. It keeps the guarantee of Oracle::distance,
  /// though it may lie on either side of that answer.
  double length = 0;
};

/// A route between two locations, as it is drawn.
struct Trip {
  /// Its length includes the parts of edges at both ends, and any approaches. It has no vertices
  /// where it stays on one edge, and then only the length tells whether there is a path.
  Route route{};
  /// From location to location along the edges' curves; empty without coordinates or a path.
  std::vector<Position> line{};
  /// Of that line: metres for longitude and latitude, and else the unit of the coordinates.
  std::optional<double> metres{};
};

/// Searches the oracle's graph, guided by its answers. The first one takes time in proportion to
/// the graph; those of its rebuilds and updates do not. A cheap, shared, immutable handle that any
/// thread may use.
class Router {
 public:
  explicit Router(const Oracle& oracle);

  /// Throws UnknownVertexError for a handle out of range.
  [[nodiscard]] Route route(Vertex source, Vertex target) const;

  /// Throws as location_distances does. The length is NaN for a location that is not known.
  [[nodiscard]] Trip trip(const Location& source, const Location& target) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

/// A Feature with a LineString, and the properties "length", "vertices" (ids, as strings) and, for
/// longitude and latitude, "metres". Geometry and lengths are null where there is no path.
/// Throws UsageError without coordinates.
std::string to_geojson(const Graph& graph, const Route& route);
std::string trip_to_geojson(const Graph& graph, const Trip& trip);

}  // namespace keyportal
