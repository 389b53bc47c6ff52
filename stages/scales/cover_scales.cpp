#include "stages/scales/cover_scales.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/index/records/section.hpp"
#include "stages/cover/cover.hpp"

namespace keyportal::stages {

std::vector<CoverScale> cover_scales(const Network& network, double epsilon, Executor& executor) {
  std::vector<double> lengths;
  std::copy_if(network.length.begin(), network.length.end(), std::back_inserter(lengths),
               [](double length) { return length > 0; });
  if (epsilon == 0 || lengths.empty()) return {CoverScale()};
  std::sort(lengths.begin(), lengths.end());
  double diameter = 0;
  for (const Cluster& component : cover(network, index::infinity, executor)) {
    diameter = std::max(diameter, 2 * component.eccentricity);
  }
  // Below about 1 / epsilon edges every separator vertex is a portal anyway. The lowest scale's
  // classes have no slack, so it must not swallow a whole district of unusually short edges.
  const double short_edge = lengths[std::min<std::size_t>(lengths.size() / 2, 4096)];
  const double lowest = short_edge * std::max(2.0, 0.5 / epsilon);
  if (!(lowest < diameter / 2)) return {CoverScale()};

  const int first_octave = std::ilogb(lowest) + 1;
  std::vector<CoverScale> scales;
  auto next = lengths.begin();
  double total = 0;
  for (double lo = 0; lo < index::infinity; lo = scales.back().hi) {
    double hi = std::ldexp(1.0, first_octave + index::scale_octaves * scales.size());
    if (hi >= diameter) hi = index::infinity;
    // Each edge is here twice, which leaves a wide margin for rounding.
    for (; next != lengths.end() && *next <= hi; ++next) total += *next;
    scales.push_back({lo, hi, total >= lo});
  }
  return scales;
}

}  // namespace keyportal::stages
