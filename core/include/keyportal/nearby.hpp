// The targets near a vertex. Both functions ask the oracle once for each target.
//
// Results are sorted by answer, and ties by index. A target counts once however often it is listed,
// and one that cannot be reached is left out. Below, promise(d) is (1 + epsilon) d, or
// d + epsilon * diameter for the additive method.
#pragma once

#include <cstddef>
#include <keyportal/oracle.hpp>
#include <span>
#include <vector>

namespace keyportal {

struct Neighbour {
  Vertex vertex{};
  /// Oracle::distance from the source.
  double distance = 0;
};

/// The `count` targets with the smallest answers. If the truly i-th nearest target is d away, the
/// i-th result's answer, and so its true distance, is at most promise(d).
std::vector<Neighbour> nearest(const Oracle& oracle, Vertex source, std::span<const Vertex> targets,
                               std::size_t count);

/// The targets whose answer is at most `radius`. Each is truly within the radius, and none with
/// promise(d) <= radius is missed. Throws UsageError for a radius below 0.
std::vector<Neighbour> within(const Oracle& oracle, Vertex source, std::span<const Vertex> targets,
                              double radius);

}  // namespace keyportal
