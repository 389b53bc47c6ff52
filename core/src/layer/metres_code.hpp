// Seconds and metres in one double. The seconds are rounded up to whole ticks, and the metres are
// scaled down so far that those of a whole route stay below one tick. Sums then carry both, and the
// least sum is that of the fastest route. docs/guarantee.md has the bounds.
#pragma once

#include <algorithm>
#include <cmath>
#include <keyportal/oracle.hpp>

namespace keyportal::layer {

class MetresCode {
 public:
  /// It keeps no metres, and leaves the seconds as they are.
  MetresCode() = default;

  /// For routes of up to this length, or of 67,000 km if that is less.
  explicit MetresCode(double most_metres)
      : tick_(std::ldexp(a_metre, std::ilogb(std::clamp(1.5 * most_metres, 1.0, 0x1p25)) + 1)) {}

  [[nodiscard]] bool keeps_metres() const { return tick_ > 0; }

  [[nodiscard]] double rounded(double seconds) const {
    return keeps_metres() ? std::ceil(seconds / tick_) * tick_ : seconds;
  }
  [[nodiscard]] double pack(double seconds, double metres) const {
    return keeps_metres() ? rounded(seconds) + metres * a_metre : seconds;
  }
  [[nodiscard]] double seconds(double packed) const {
    return keeps_metres() ? std::floor(packed / tick_) * tick_ : packed;
  }
  [[nodiscard]] Travel unpack(double packed) const {
    if (!keeps_metres()) return {packed, 0};
    const double whole = seconds(packed);
    return {whole, std::isinf(packed) ? packed : (packed - whole) / a_metre};
  }

 private:
  /// A double of up to an hour then has the metres to 3 cm, and a tick is a millisecond at most.
  static constexpr double a_metre = 0x1p-36;

  /// A power of two.
  double tick_ = 0;
};

}  // namespace keyportal::layer
