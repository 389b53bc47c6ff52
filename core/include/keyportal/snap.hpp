// From points to vertices.
#pragma once

#include <keyportal/graph.hpp>
#include <memory>
#include <optional>

namespace keyportal {

/// In the graph's coordinates. Where those are geographic, x is longitude and y is latitude.
struct Position {
  double x = 0;
  double y = 0;
  /// Counts only on a graph in three dimensions that is not geographic.
  /// Without it, the graph is seen from above.
  std::optional<double> z{};
};

struct Snap {
  Vertex vertex{};
  /// From the point to the vertex in a straight line; metres where coordinates are geographic.
  double distance = 0;
};

struct SnapOptions {
  /// By default the longest edge as drawn, and at least 1,000 m (geographic) or 1% of the graph's
  /// extent.
  std::optional<double> radius{};
  /// Pass over other components, such as a map's stray footpaths, so that all results are
  /// connected.
  bool largest_component = false;
};

/// A k-d tree of a graph's vertices. A cheap, shared, immutable handle that any thread may use.
class Snapper {
 public:
  /// Throws UsageError for a graph without coordinates or a radius below 0.
  explicit Snapper(const Graph& graph, const SnapOptions& options = {});

  /// The nearest vertex. Throws InputError where it lies beyond the radius, with a hint if it
  /// would not with x and y swapped.
  [[nodiscard]] Snap snap(const Position& position) const;

 private:
  class State;
  std::shared_ptr<const State> state_;
};

}  // namespace keyportal
