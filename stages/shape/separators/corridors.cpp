#include "stages/shape/separators/corridors.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <mutex>

#include "stages/support/loops.hpp"

namespace keyportal::stages {
namespace {

/// Batcher's merge exchange (Knuth, algorithm 5.2.2 M) has no branch that depends on the heights,
/// and so sorts all axes at once, in the lanes of one vector.
void sort_each_axis(std::span<Heights> all) {
  const std::size_t half = std::bit_ceil(all.size()) / 2;
  for (std::size_t p = half; p > 0; p /= 2) {
    for (std::size_t q = half, first = 0, gap = p; q >= p; gap = q - p, q /= 2, first = p) {
      // The numbers that agree with `first` in the bit p.
      for (std::size_t i = first; i + gap < all.size(); i = (((i | p) + 1) & ~p) | first) {
        const Heights a = all[i];
        const Heights b = all[i + gap];
        all[i] = a < b ? a : b;
        all[i + gap] = a < b ? b : a;
      }
    }
  }
}

}  // namespace

Projection::Projection(const Network& piece, Buffer<Heights> heights, Executor& executor)
    : heights_(std::move(heights)), highest_(piece.size()) {
  for_ranges(executor, piece.size(), pass_grain / 2, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) {
      Heights most = heights_[v];
      for (const std::uint32_t w : piece.neighbours(v))
        most = most > heights_[w] ? most : heights_[w];
      highest_[v] = most;
    }
  });
  const std::uint32_t most = std::clamp<std::size_t>(piece.size() / 16, 24, 1024);
  sample_.reserve(most);
  sample_vertices(piece.size(), most, [&](auto v) { sample_.push_back(heights_[v]); });
  sort_each_axis(sample_);
}

float Projection::quantile(std::size_t axis, double share) const {
  return sample_[static_cast<std::size_t>(share * sample_.size())][axis];
}

Corridor Projection::corridor(std::size_t axis, double from, double to) const {
  const float low = quantile(axis, from);
  return {axis, low, std::max(quantile(axis, to), std::nextafter(low, HUGE_VALF))};
}

std::array<std::size_t, axis_count> Projection::longest_first() const {
  const auto rank = [&](std::size_t axis) {
    const float diagonal = axis < 2 ? 1 : 0.7F;
    return std::pair((quantile(axis, 0.25) - quantile(axis, 0.75)) * diagonal, axis);
  };
  std::array<std::size_t, axis_count> order{0, 1, 2, 3};
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return rank(a) < rank(b); });
  return order;
}

/// For each place and axis, the vertices below the level that have a neighbour above it.
Projection::Crossings Projection::count_crossings(const Levels& levels, Executor& executor) const {
  Crossings crossed{};
  std::mutex adding;
  for_ranges(executor, heights_.size(), pass_grain / 2, [&](std::size_t begin, std::size_t end) {
    // A comparison that holds gives -1.
    for (std::size_t first = 0; first < places; first += places / 4) {
      std::array<Counts, places / 4> own{};
      for (std::size_t v = begin; v < end; ++v) {
        for (std::size_t i = 0; i < own.size(); ++i) {
          own[i] -= (heights_[v] <= levels[first + i]) & (levels[first + i] < highest_[v]);
        }
      }
      const std::lock_guard lock(adding);
      for (std::size_t i = 0; i < own.size(); ++i) crossed[first + i] += own[i];
    }
  });
  return crossed;
}

std::array<Projection::StraightCut, axis_count> Projection::straight_cuts(
    Executor& executor) const {
  const auto share = [](std::size_t place) { return 0.3 + 0.4 * (place + 0.5) / places; };
  Levels levels;
  for (std::size_t i = 0; i < places; ++i) levels[i] = sample_[share(i) * sample_.size()];
  const Crossings crossed = count_crossings(levels, executor);
  // A tenth of the piece, but a flow through more than 50 rows of a square mesh is slow.
  const double half_width = std::clamp(25 / std::sqrt(heights_.size()), 0.005, 0.05);
  std::array<StraightCut, axis_count> cuts;
  for (std::size_t axis = 0; axis < axis_count; ++axis) {
    std::pair<double, double> best{HUGE_VAL, 0.5};
    for (std::size_t i = 0; i < places; ++i) {
      best = std::min(best, {(crossed[i][axis] + 0.5) / (share(i) * (1 - share(i))), share(i)});
    }
    cuts[axis] = {best.first, corridor(axis, best.second - half_width, best.second + half_width)};
  }
  return cuts;
}

}  // namespace keyportal::stages
