#pragma once

#include <algorithm>
#include <cstddef>

namespace keyportal::stages {

/// Of a value of 1 or more. By bisection, since the last bit of std::pow differs between machines.
inline double root(double value, std::size_t degree) {
  double low = 1;
  double high = std::min(value, 1e30);
  for (int step = 0; step < 120; ++step) {
    const double middle = (low + high) / 2;
    double power = 1;
    for (std::size_t i = 0; i < degree; ++i) power *= middle;
    (power < value ? low : high) = middle;
  }
  return high;
}

}  // namespace keyportal::stages
