// From points to vertices, or to points on edges.
#pragma once

#include <keyportal/location.hpp>
#include <memory>
#include <optional>

namespace keyportal {

/// In the graph's coordinates. Where those are geographic, x is longitude and y is latitude.
struct Position {
  double x = 0;
  double y = 0;
  /// Counts only on a graph in three dimensions that has levels or is not geographic.
  /// Without it, the graph is seen from above.
  std::optional<double> z{};
};

struct Snap {
  Vertex vertex{};
  /// From the point to the vertex in a straight line; metres where coordinates are geographic.
  double distance = 0;
};

struct Landing {
  Location location{};
  /// Of that location.
  Position position{};
  /// As in Snap.
  double distance = 0;
};

enum class SnapTo : std::uint8_t {
  vertex,
  street,  ///< the nearest point of an open edge, along its curve where it has one
};

/// "vertex" or "street". Throws UsageError.
SnapTo parse_snap_to(std::string_view name);

struct SnapOptions {
  /// By default the longest ordinary edge as drawn, and at least 1,000 m (geographic) or 1% of the
  /// graph's extent.
  std::optional<double> radius{};
  /// Pass over other components, such as a map's stray footpaths, so that all results are
  /// connected. In a directed graph that leaves out dead ends that cannot be left, or not entered.
  bool largest_component = false;
  SnapTo to = SnapTo::vertex;
  /// Make the distance from the point a location's approach. Where the graph's lengths are seconds,
  /// it is walked at 5 km/h.
  bool add_distance = false;
  /// Land also in a tunnel, on a ferry or on a motorway: on any EdgeKind. Otherwise a point does so
  /// only where the graph has nothing else.
  bool anywhere = false;
};

/// A k-d tree of a graph's vertices or edges. A cheap, shared, immutable handle that any thread may
/// use. The tree is made once for all graphs that differ only in their lengths.
class Snapper {
 public:
  /// Throws UsageError for a graph without coordinates or a radius below 0.
  explicit Snapper(const Graph& graph, const SnapOptions& options = {});
  /// The same for the oracle's graph. The oracle's answers show a component that is clearly the
  /// largest, which otherwise takes a pass over the graph. Only with an oracle does that component
  /// follow the turns.
  explicit Snapper(const Oracle& oracle, const SnapOptions& options = {});

  /// The nearest vertex. Throws InputError where it lies beyond the radius, with a hint if it
  /// would not with x and y swapped.
  /// On streets, it is the nearer end of the edge, with the distance to the edge.
  [[nodiscard]] Snap snap(const Position& position) const;

  /// The same as a location.
  [[nodiscard]] Landing land(const Position& position) const;

 private:
  class State;
  std::shared_ptr<const State> state_;
};

}  // namespace keyportal
