// Lines on a map, on their way to a graph.
#pragma once

#include "core/src/graph/geometry.hpp"
#include "core/src/read/draft.hpp"
#include "core/src/read/table/row_directions.hpp"

namespace keyportal::read {

/// One feature of a map.
struct MapLine {
  /// Each has two points or more. A height that is not given is NaN.
  std::vector<std::vector<Point>> parts{};
  /// There and back, of all parts together; NaN for no arc. Without them, they are measured.
  std::optional<std::array<double, 2>> lengths{};
  RowFlags flags{};
  EdgeKind kind = EdgeKind::ordinary;
  /// The ids of its first point and its last, where the user has named them.
  std::array<std::string, 2> ends{};
  std::uint64_t line = 0;
};

/// Every point is a vertex, and lines are joined where they share one, or where the options join
/// their ends. Both of these settle the directions.
void join_at_shared_points(Draft& draft, std::span<const MapLine> lines, Surface surface,
                           RowDirections& directions);

/// Each line is one edge between its named ends.
void join_at_named_ends(Draft& draft, std::span<const MapLine> lines, Surface surface,
                        RowDirections& directions);

}  // namespace keyportal::read
