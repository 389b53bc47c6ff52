// Any ladder is correct; this one is small and quick. Where separators are small, one scale with
// every separator vertex as a portal is the smallest. Elsewhere the lowest scale ends where portals
// can begin to thin out, the top one starts at a good share of the diameter, and those between grow
// up to fourfold. The spreads of the subdivision's nodes tell where those distances lie.
#include "stages/scales/ladder.hpp"

#include <algorithm>
#include <cmath>

namespace keyportal::stages {
namespace {

/// Times 1 / epsilon: the exact row that is as long as the rows of a ladder. Those never get much
/// shorter than `shortest_row`, since each scale has a portal or two on every level.
constexpr double short_row = 30;
constexpr double shortest_row = 220;
/// Times 1 / epsilon: the side of the patch that the lowest scale serves, in vertices.
constexpr double lowest_side = 5;
/// The top scale starts at this share of the root's spread.
constexpr double top_share = 0.4;
constexpr double widest_ratio = 4.2;
constexpr std::size_t most_middle_scales = index::max_label_scales - 3;

/// The median spread of a patch of `vertices`, from the nodes of about that size; 0 if none.
double typical_spread(const Subdivision& subdivision, const Fronts& fronts, double vertices) {
  std::vector<double> spreads;
  for (std::size_t i = 0; i < subdivision.nodes.size(); ++i) {
    const double share = subdivision.nodes[i].size() / vertices;
    if (share < 0.4 || share > 2.5 || fronts.of_node[i].spread == 0) continue;
    spreads.push_back(fronts.of_node[i].spread / std::sqrt(share));
  }
  if (spreads.empty()) return 0;
  std::nth_element(spreads.begin(), spreads.begin() + spreads.size() / 2, spreads.end());
  return spreads[spreads.size() / 2];
}

/// By bisection, since the last bit of std::pow differs between machines.
double root(double value, std::size_t degree) {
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

std::vector<double> choose_steps(const Subdivision& subdivision, const Fronts& fronts,
                                 double epsilon) {
  const double row = subdivision.mean_exact_row();
  if (epsilon * row <= short_row || row <= shortest_row) return {};
  const double side = std::max(lowest_side / epsilon, 20.0);
  const double first = typical_spread(subdivision, fronts, side * side);
  const double last = std::min(top_share * fronts.of_node[0].spread, fronts.diameter_bound / 4);
  if (!(first > 0 && first < fronts.diameter_bound / 4)) return {};
  if (last < 1.7 * first) return {std::max(first, last)};
  std::size_t middle = 1;
  while (middle < most_middle_scales && root(last / first, middle) > widest_ratio) ++middle;
  std::vector<double> steps{first};
  while (steps.size() <= middle) steps.push_back(steps.back() * root(last / first, middle));
  return steps;
}

std::vector<Demand> demands(const Fronts& fronts, double epsilon,
                            const std::vector<double>& steps) {
  std::vector<Demand> all;
  for (std::size_t i = 0; i <= steps.size(); ++i) {
    all.push_back({epsilon, i == 0 ? 0 : steps[i - 1],
                   i == steps.size() ? fronts.diameter_bound : steps[i], fronts.lengths.shortest,
                   fronts.precision});
  }
  return all;
}

std::uint8_t scale_of(double distance, const std::vector<Scale>& ladder) {
  std::uint8_t scale = 0;
  while (scale + 1U < ladder.size() && distance > ladder[scale].hi) ++scale;
  return scale;
}

std::uint32_t entry_bytes(const std::vector<Scale>& ladder) {
  return ladder[0].encoder.entry_bytes;
}

}  // namespace

std::vector<Scale> settle_ladder(const Fronts& fronts, double epsilon,
                                 const std::vector<double>& steps) {
  const std::vector<Demand> all = demands(fronts, epsilon, steps);
  std::vector<Scale> ladder;
  for (const std::uint32_t bytes : {1, 2, 8}) {
    ladder.clear();
    for (const Demand& demand : all) {
      if (const auto scale = settle(demand, bytes)) ladder.push_back(*scale);
    }
    if (ladder.size() == all.size()) break;
  }
  return ladder;
}

std::vector<Scale> choose_ladder(const Subdivision& subdivision, const Fronts& fronts,
                                 double epsilon) {
  const std::vector<double> steps = choose_steps(subdivision, fronts, epsilon);
  std::vector<Scale> ladder = settle_ladder(fronts, epsilon, steps);
  if (entry_bytes(ladder) != 2) return ladder;
  // A few very short or very long edges can stretch an end scale beyond what one byte spans. One
  // more scale for the pairs that they make costs less than doubling every entry.
  const double lowest_hi = ladder[0].hi;
  for (const double extra : {lowest_hi / 4096, lowest_hi / 512, ladder.back().lo * 64}) {
    if (!(extra > 0 && extra < fronts.diameter_bound)) continue;
    std::vector<double> more = steps;
    more.insert(std::upper_bound(more.begin(), more.end(), extra), extra);
    std::vector<Scale> narrower = settle_ladder(fronts, epsilon, more);
    if (entry_bytes(narrower) == 1) return narrower;
  }
  return ladder;
}

void add_likely_scales(std::vector<index::ClassBound>& bounds, const std::vector<Scale>& ladder) {
  for (std::size_t entry = 0; entry < bounds.size(); ++entry) {
    const double distance = bounds[std::clamp<std::size_t>(entry, 1, bounds.size() - 2)].upper;
    // A scale's answer certifies itself only somewhat above its lower end.
    const std::uint8_t scale = scale_of(0.97 * distance, ladder);
    bounds[entry].scales.lowest = entry == 0 ? 0 : scale;
    bounds[entry].scales.below_limit =
        entry + 1 == bounds.size() ? 0 : index::max_label_scales - scale;
  }
}

std::vector<std::uint8_t> likeliest_scales(const Fronts& fronts, const std::vector<Scale>& ladder) {
  std::vector<std::uint8_t> likeliest;
  likeliest.reserve(fronts.of_node.size());
  for (const Front& front : fronts.of_node) likeliest.push_back(scale_of(front.spread, ladder));
  return likeliest;
}

}  // namespace keyportal::stages
