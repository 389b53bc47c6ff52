#include "core/src/graph/antimeridian.hpp"

#include <map>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/merge_edges.hpp"

namespace keyportal {

std::vector<Edge> antimeridian_joins(const Coordinates& points, std::span<const Edge> edges,
                                     Loops& loops) {
  if (!points.geographic) return {};
  const auto on_meridian = collect(
      loops, points.values.size() / points.dimensions,
      [&](std::uint32_t v) { return std::abs(point_of(points, v)[0]) == 180; },
      [](std::uint32_t v) { return v; });
  std::map<Point, std::uint32_t> first_at;
  for (const std::uint32_t v : on_meridian) first_at.emplace(point_of(points, v), v);
  std::map<std::uint64_t, Edge> by_ends;
  for (const std::uint32_t v : on_meridian) {
    const auto [x, y, z] = point_of(points, v);
    if (const auto twin = first_at.find({-x, y, z}); twin != first_at.end())
      by_ends.emplace(ends_of({v, twin->second}), Edge{v, twin->second, 0});
  }
  for (std::size_t i = 0; !by_ends.empty() && i < edges.size(); ++i)
    by_ends.erase(ends_of(edges[i]));
  std::vector<Edge> joins;
  joins.reserve(by_ends.size());
  for (const auto& [ends, join] : by_ends) joins.push_back(join);
  return joins;
}

}  // namespace keyportal
