// How far a scale thins a separator out, estimated before any portal is chosen.
#pragma once

#include <algorithm>
#include <array>

#include "stages/plan/ledger.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// The share of a path's vertices that become portals: a typical edge over twice the radius.
inline double portal_share(const Network& network, const Scale& scale) {
  std::array<double, 31> sample{};
  if (scale.radius == 0 || network.length.empty()) return 1;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    sample[i] = network.length[i * network.length.size() / sample.size()];
  }
  std::nth_element(sample.begin(), sample.begin() + sample.size() / 2, sample.end());
  return std::min(sample[sample.size() / 2] / (2 * scale.radius), 1.0);
}

}  // namespace keyportal::stages
