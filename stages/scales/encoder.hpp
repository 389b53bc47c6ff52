// From a computed distance to the entry of an index::Code, always rounding up.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace keyportal::stages {

struct Encoder {
  std::uint32_t entry_bytes = 8;
  /// Into the code's units, and upward by the most that the sweeps may have fallen short.
  double scale = 1;
  float offset = 0;
  /// The bits of the scaled distance that entry 0 stands for.
  std::int32_t origin = 0;
  std::int32_t step = 1;
  float per_step = 1;
  /// `step` times the largest entry.
  std::int32_t top = 0;

  [[nodiscard]] float scaled(double distance) const { return std::min(distance * scale, 3e38); }

  /// For entries of one or two bytes.
  [[nodiscard]] std::uint32_t entry(double distance) const {
    const auto bits = std::bit_cast<std::int32_t>(scaled(distance) + offset);
    return (std::clamp(bits - origin, 0, top) + step - 1) / step;
  }
};

}  // namespace keyportal::stages
