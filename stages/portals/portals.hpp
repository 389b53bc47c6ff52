// A portal set (Lemma 3): a net on a node's path.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "stages/shortcuts/fronts.hpp"

namespace keyportal::stages {

/// Portals, in path order, such that every vertex in `uncovered` is within `radius` of one.
/// `uncovered` is part of the front's path, in its order. A radius of 0 takes them all.
template <class Lane>
std::vector<std::uint32_t> choose_portals(const Front& front, std::vector<std::uint32_t> uncovered,
                                          Lane radius) {
  if (radius == 0) return uncovered;
  std::vector<std::uint32_t> portals;
  while (!uncovered.empty()) {
    // The furthest vertex along the path that still covers all before it.
    const auto covers_earlier = [&](std::size_t place) {
      const Lane* from = front.from<Lane>(uncovered[place]);
      return std::all_of(uncovered.begin(), uncovered.begin() + place,
                         [&](std::uint32_t v) { return from[v] <= radius; });
    };
    std::size_t place = 0;
    while (place + 1 < uncovered.size() && covers_earlier(place + 1)) ++place;
    portals.push_back(uncovered[place]);
    const Lane* from = front.from<Lane>(portals.back());
    std::erase_if(uncovered, [&](std::uint32_t v) { return from[v] <= radius; });
  }
  return portals;
}

}  // namespace keyportal::stages
