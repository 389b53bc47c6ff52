// A vertex separator of one piece of the network.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "core/src/parallel/buffer.hpp"

namespace keyportal::stages {

enum Side : std::uint8_t { left, right, separator };

/// Neither side of a cut holds more than this share of the piece.
inline constexpr double heaviest_side = 0.8;

/// The vertices on each side of a cut. No vertices at all stand for "none found".
struct CutSize {
  std::array<std::uint32_t, 3> count{};

  [[nodiscard]] std::uint32_t total() const {
    return count[left] + count[right] + count[separator];
  }
  [[nodiscard]] Side lighter() const { return count[right] < count[left] ? right : left; }
  [[nodiscard]] bool balanced() const {
    return total() > 0 && std::max(count[left], count[right]) <= heaviest_side * total();
  }
  /// Whether a planar piece might need this cut. An empty one is seldom the best balanced.
  [[nodiscard]] bool plausible() const {
    const double size = count[separator];
    return balanced() && size > 0 && size * size <= 12.0 * total();
  }
  /// The separator's size for each pair that it separates.
  [[nodiscard]] double cost() const {
    return (count[separator] + 0.1) / ((count[left] + 1.0) * (count[right] + 1.0));
  }
  [[nodiscard]] bool beats(const CutSize& other) const {
    return balanced() && (!other.balanced() || cost() < other.cost());
  }
};

/// Far more than any planar piece of this size needs.
inline std::uint32_t large_separator(std::uint32_t vertices) {
  return 256 + 10 * std::sqrt(vertices);
}

/// No edge joins left and right.
struct Cut : CutSize {
  Buffer<Side> side;

  Cut() = default;
  explicit Cut(Buffer<Side> sides) : side(std::move(sides)) {
    // The sides are 0, 1 and 2, so their sum and their low bits count them in one vector pass.
    std::uint32_t sum = 0;
    std::uint32_t odd = 0;
    for (const Side of : side) {
      sum += of;
      odd += of & 1;
    }
    count[right] = odd;
    count[left] = side.size() - odd - (sum - odd) / 2;
    count[separator] = side.size() - count[left] - count[right];
  }

  void move(std::uint32_t v, Side to) {
    --count[side[v]];
    ++count[to];
    side[v] = to;
  }
};

}  // namespace keyportal::stages
