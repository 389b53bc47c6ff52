// A portal set (Lemma 3): a net on a node's path.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

namespace keyportal::stages {

/// Portals, in path order, such that every vertex in `uncovered` is within a radius of one. They
/// take its first items. `uncovered` is in the order of the path, and ball(p) returns the test
/// whether a vertex is within the radius of p, which is used until the next call.
template <class Ball>
std::span<const std::uint32_t> choose_net(std::span<std::uint32_t> uncovered, const Ball& ball) {
  auto begin = uncovered.begin();
  for (auto end = uncovered.end(); begin != end; ++begin) {
    // The next portal goes as far along the path as it can and still cover the first vertex.
    std::iter_swap(begin, std::find_if_not(begin + 1, end, ball(*begin)) - 1);
    end = std::remove_if(begin + 1, end, ball(*begin));
  }
  return {uncovered.begin(), begin};
}

}  // namespace keyportal::stages
