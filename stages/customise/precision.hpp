// Whether sums are taken in floats or in doubles. The ledger charges the error of either.
#pragma once

#include <cstdint>

#include "stages/customise/metric.hpp"

namespace keyportal::stages {

struct Precision {
  bool doubles = true;
  /// A computed distance is within this share of the true one, above or below.
  double error = 0;
};

/// Calls `action` with a value of the lane type.
template <class Action>
decltype(auto) with_lane(const Precision& precision, Action&& action) {
  if (precision.doubles) return action(double{});
  return action(float{});
}

/// Whether floats hold every sum of such lengths with all their digits.
inline bool fits_floats(const LengthRange& lengths, std::uint32_t vertices) {
  return lengths.shortest > 1e-25 && lengths.longest * vertices < 1e25;
}

/// Floats where their error is a small share of epsilon. No sum in the sweeps is nested more than
/// `depth` deep.
inline Precision choose_precision(double epsilon, std::uint64_t depth, const LengthRange& lengths,
                                  std::uint32_t vertices) {
  // Too little to thicken the portals by a tenth.
  constexpr double share_of_epsilon = 1.0 / 25;
  // (1 + u)^depth - 1 is below 1.01 depth u while depth u is below 0.01.
  const double in_floats = 1.01 * depth * 0x1p-24;
  if (fits_floats(lengths, vertices) && in_floats < 0.01 &&
      2 * in_floats <= share_of_epsilon * epsilon) {
    return {false, in_floats};
  }
  return {true, 1.01 * depth * 0x1p-53};
}

}  // namespace keyportal::stages
