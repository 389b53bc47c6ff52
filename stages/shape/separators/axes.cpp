#include "stages/shape/separators/axes.hpp"

#include <algorithm>

#include "stages/support/loops.hpp"
#include "stages/support/search.hpp"

namespace keyportal::stages {
namespace {

Heights with_diagonals(float x, float y) { return Heights{x, y, x + y, x - y}; }

std::size_t narrowest_axis(const Network& piece) {
  Point low = piece.points[0];
  Point high = low;
  sample_vertices(piece.size(), 32, [&](std::uint32_t v) {
    for (std::size_t axis = 0; axis < low.size(); ++axis) {
      low[axis] = std::min(low[axis], piece.points[v][axis]);
      high[axis] = std::max(high[axis], piece.points[v][axis]);
    }
  });
  std::size_t narrowest = 2;
  for (const std::size_t axis : {0, 1}) {
    if (high[axis] - low[axis] < high[narrowest] - low[narrowest]) narrowest = axis;
  }
  return narrowest;
}

std::uint32_t farthest_from_both(const Hops& a, const Hops& b) {
  // Adding one puts `none` below all counts.
  const auto nearer = [&](std::uint32_t v) { return std::min(a.count[v], b.count[v]) + 1; };
  std::uint32_t farthest = 0;
  for (std::uint32_t v = 1; v < a.count.size(); ++v) {
    if (nearer(v) > nearer(farthest)) farthest = v;
  }
  return farthest;
}

}  // namespace

Buffer<Heights> axes_from_points(const Network& piece, Executor& executor) {
  const std::size_t dropped = narrowest_axis(piece);
  const std::size_t x = dropped == 0 ? 2 : 0;
  const std::size_t y = dropped == 1 ? 2 : 1;
  Buffer<Heights> heights(piece.size());
  for_ranges(executor, piece.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) {
      heights[v] = with_diagonals(piece.points[v][x], piece.points[v][y]);
    }
  });
  return heights;
}

Buffer<Heights> axes_from_hops(const Network& piece, std::uint32_t rim, Executor& executor) {
  const auto from = [&](std::uint32_t source) {
    executor.advance(0);
    return breadth_first(piece, source);
  };
  const Hops west = from(rim);
  const Hops east = from(west.farthest);
  const Hops south = from(farthest_from_both(west, east));
  const Hops north = from(south.farthest);
  Buffer<Heights> heights(piece.size());
  const float tie_break = 0.5F / piece.size();
  for (std::uint32_t v = 0; v < piece.size(); ++v) {
    heights[v] = with_diagonals(static_cast<std::int32_t>(west.count[v] - east.count[v]),
                                static_cast<std::int32_t>(south.count[v] - north.count[v]));
    heights[v] += v * tie_break;
  }
  return heights;
}

Buffer<Heights> axes_from_numbers(const Network& piece) {
  Buffer<Heights> heights(piece.size());
  for (std::uint32_t v = 0; v < piece.size(); ++v) heights[v] = Heights{} + static_cast<float>(v);
  return heights;
}

}  // namespace keyportal::stages
