// From a computed distance to the entry of an index::Code, always rounding up.
//
// The bits of a float rise with it, so an entry is those bits above an origin, divided by a step.
// The quotient is taken in floats and rounded to the nearest. Moving the origin down by half a step
// and by `overshoot`, which is more than that quotient's error, makes this a rounding upward.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace keyportal::stages {

struct Encoder {
  /// A float of at least this is a whole number, which its low bits hold.
  static constexpr float whole = 0x1p23F;

  std::uint32_t entry_bytes = 8;
  /// Into the code's units, and upward by the most that the sweeps may have fallen short.
  double factor = 1;
  float offset = 0;
  /// The bits of the scaled distance that entry 0 stands for, moved down.
  std::int32_t origin = 0;
  float per_step = 1;
  /// The step times the largest entry.
  std::int32_t top = 0;

  /// An entry's bits are less than a step and twice this above those of the scaled distance.
  static constexpr std::int32_t overshoot(std::int32_t top) { return (top >> 22) + 2; }

  /// For entries of one or two bytes.
  static Encoder of(std::uint32_t entry_bytes, double factor, float offset, std::int32_t origin,
                    std::int32_t step) {
    const std::int32_t top = step * (entry_bytes == 1 ? 0xff : 0xffff);
    return {entry_bytes, factor, offset, origin - step / 2 - overshoot(top), 1.0F / step, top};
  }

  [[nodiscard]] float scaled(double distance) const { return std::min(distance * factor, 3e38); }

  [[nodiscard]] std::uint32_t entry(double distance) const {
    const auto bits = std::bit_cast<std::int32_t>(scaled(distance) + offset);
    const float steps = static_cast<float>(std::clamp(bits - origin, 0, top)) * per_step;
    return std::bit_cast<std::uint32_t>(steps + whole) & 0xffff;
  }
};

}  // namespace keyportal::stages
