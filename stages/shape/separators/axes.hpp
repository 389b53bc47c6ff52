// Four axes across a piece, each as a number for every vertex. A cut is sought between the
// vertices that are low in one axis and those that are high in it.
#pragma once

#include <array>

#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

inline constexpr std::size_t axis_count = 4;
using Heights [[gnu::vector_size(axis_count * sizeof(float))]] = float;

/// The two widest coordinates of the piece's points, and their diagonals.
Buffer<Heights> axes_from_points(const Network& piece, Executor& executor);

/// The same from hop counts to four far vertices. The first is the farthest from `rim`, which is
/// itself the farthest from some vertex. Those outside its component lie in the middle.
Buffer<Heights> axes_from_hops(const Network& piece, std::uint32_t rim, Executor& executor);

/// The vertices' numbers: no guide at all, but free of ties.
Buffer<Heights> axes_from_numbers(const Network& piece);

/// Calls `visit` for up to `most` vertices below `count`, spread without any period.
template <class Visit>
void sample_vertices(std::uint32_t count, std::uint32_t most, const Visit& visit) {
  constexpr std::uint32_t golden = 2654435769;
  for (std::uint32_t i = 0; i < std::min(count, most); ++i) {
    visit(count <= most ? i : (std::uint64_t{i * golden} * count) >> 32);
  }
}

}  // namespace keyportal::stages
