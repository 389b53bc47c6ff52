#include "stages/subdivide/corridors.hpp"

#include <algorithm>
#include <cmath>

#include "stages/support/loops.hpp"

namespace keyportal::stages {

Projection::Projection(const Network& piece, Buffer<Heights> heights, Executor& executor)
    : heights_(std::move(heights)), highest_(piece.size()) {
  for_ranges(executor, piece.size(), pass_grain / 2, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) {
      Heights most = heights_[v];
      for (const std::uint32_t w : piece.neighbours(v)) {
        // Kept as a loop, it becomes one vector instruction.
#pragma GCC unroll 1
        for (std::size_t i = 0; i < direction_count; ++i) {
          most[i] = most[i] > heights_[w][i] ? most[i] : heights_[w][i];
        }
      }
      highest_[v] = most;
    }
  });
  const std::uint32_t most = std::clamp<std::size_t>(piece.size() / 16, 24, 1024);
  sample_.reserve(direction_count * most);
  for (std::size_t i = 0; i < direction_count; ++i) {
    const std::size_t first = sample_.size();
    sample_vertices(piece.size(), most, [&](auto v) { sample_.push_back(heights_[v][i]); });
    std::sort(sample_.begin() + first, sample_.end());
  }
}

float Projection::quantile(std::size_t direction, double share) const {
  const std::size_t size = sample_.size() / direction_count;
  return sample_[direction * size + static_cast<std::size_t>(share * size)];
}

Corridor Projection::corridor(std::size_t direction, double from, double to) const {
  const float low = quantile(direction, from);
  return {direction, low, std::max(quantile(direction, to), std::nextafter(low, HUGE_VALF))};
}

std::array<std::size_t, direction_count> Projection::longest_first() const {
  const auto rank = [&](std::size_t direction) {
    const float diagonal = direction < 2 ? 1 : 0.7F;
    return std::pair((quantile(direction, 0.25) - quantile(direction, 0.75)) * diagonal, direction);
  };
  std::array<std::size_t, direction_count> order{0, 1, 2, 3};
  std::sort(order.begin(), order.end(), [&](auto a, auto b) { return rank(a) < rank(b); });
  return order;
}

Projection::StraightCut Projection::straight_cut(std::size_t direction) const {
  constexpr std::size_t places = 16;
  constexpr double half_width = 0.05;
  const auto share = [](std::size_t place) { return 0.3 + 0.4 * (place + 0.5) / places; };
  std::array<float, places> level{};
  std::array<std::uint32_t, places> crossed{};
  for (std::size_t i = 0; i < places; ++i) level[i] = quantile(direction, share(i));
  for (std::size_t v = 0; v < heights_.size(); ++v) {
    const float low = heights_[v][direction];
    const float high = highest_[v][direction];
    if (high <= level.front() || low > level.back()) continue;
#pragma GCC unroll 1
    for (std::size_t i = 0; i < places; ++i) {
      crossed[i] += static_cast<int>(low <= level[i]) & static_cast<int>(level[i] < high);
    }
  }
  std::pair<double, double> best{HUGE_VAL, 0.5};
  for (std::size_t i = 0; i < places; ++i) {
    best = std::min(best, {(crossed[i] + 0.5) / (share(i) * (1 - share(i))), share(i)});
  }
  return {best.first, corridor(direction, best.second - half_width, best.second + half_width)};
}

}  // namespace keyportal::stages
