// A vertex separator of one piece of the network.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "stages/support/buffer.hpp"

namespace keyportal::stages {

enum Side : std::uint8_t { left, right, separator };

/// Neither side of a cut holds more than this share of the piece.
inline constexpr double heaviest_side = 0.8;

/// No edge joins left and right. A cut with no vertices at all stands for "none found".
struct Cut {
  Buffer<Side> side;
  std::array<std::uint32_t, 3> count{};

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
  [[nodiscard]] Side lighter() const { return count[right] < count[left] ? right : left; }
  [[nodiscard]] bool balanced() const {
    return !side.empty() && std::max(count[left], count[right]) <= heaviest_side * side.size();
  }
  /// The separator's size for each pair that it separates.
  [[nodiscard]] double cost() const {
    return (count[separator] + 0.1) / ((count[left] + 1.0) * (count[right] + 1.0));
  }
  [[nodiscard]] bool beats(const Cut& other) const {
    return balanced() && (!other.balanced() || cost() < other.cost());
  }
};

}  // namespace keyportal::stages
