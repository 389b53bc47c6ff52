// The way between two vertices, not only its length.
#pragma once

#include <keyportal/oracle.hpp>
#include <memory>
#include <string>
#include <vector>

namespace keyportal {

struct Route {
  /// From source to target along open edges, with no vertex twice. Empty where there is no way.
  std::vector<Vertex> vertices{};
  /// The sum of its edges, or infinity. It keeps the guarantee of Oracle::distance, though it may
  /// lie on either side of that answer.
  double length = 0;
};

/// Searches the oracle's graph, guided by its answers. Making one takes time in proportion to the
/// graph. A cheap, shared, immutable handle that any thread may use.
class Router {
 public:
  explicit Router(const Oracle& oracle);

  /// Throws UnknownVertexError for a handle out of range.
  [[nodiscard]] Route route(Vertex source, Vertex target) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

/// A Feature with a LineString, and the properties "length" and "vertices" (ids, as strings).
/// Geometry and length are null where there is no way. Throws UsageError without coordinates.
std::string to_geojson(const Graph& graph, const Route& route);

}  // namespace keyportal
