#include "stages/cover/cover_scales.hpp"

#include <algorithm>
#include <cmath>

#include "stages/cover/cover.hpp"
#include "stages/plan/root.hpp"

namespace keyportal::stages {
namespace {

/// Rows alone would be smallest at a ratio of 3, but each scale also stores heads and members, and
/// is one more sweep over the graph.
constexpr double ratio = 6;
static_assert(index::scales_a_cluster_spans == 2 && ratio * ratio >= widest_cluster);
/// Times 1 / epsilon: the edges that the lowest scale reaches. With 3 the next scale's portals
/// would hardly thin out, and a terrain's oracle is 30% larger.
constexpr double lowest_edges = 5;
/// The top scale starts at this share of the diameter, so that it serves most uniform pairs. With
/// 0.4 the files are a tenth smaller or larger, and New York's queries a tenth slower.
constexpr double top_start = 0.15;
/// The lowest scale stores every separator vertex within reach, so it must not swallow a whole
/// district of unusually short edges. Its edge is no longer than the one of this rank.
constexpr std::size_t short_edge_rank = 1 << 15;

/// The median, or the edge of `short_edge_rank` if that is shorter; by a sample of the arcs.
double short_edge(std::span<const double> arcs) {
  const std::size_t step = (arcs.size() / short_edge_rank) | 1;
  std::vector<double> sample;
  for (std::size_t arc = 0; arc < arcs.size(); arc += step) sample.push_back(arcs[arc]);
  const auto found = sample.begin() + std::min(sample.size() / 2, 2 * short_edge_rank / step);
  std::nth_element(sample.begin(), found, sample.end());
  return *found;
}

/// Where one scale ends and the next begins.
std::vector<double> limits_between(double lowest, double top) {
  if (!(lowest < 2 * top)) return {};
  if (top < 2 * lowest) return {lowest};
  // Up to four scales need no bisection, and so may have any ratio.
  for (const std::size_t middle : {1, 2}) {
    const double fitted = root(top / lowest, middle);
    if (fitted > 1.2 * ratio) continue;
    return middle == 1 ? std::vector{lowest, top} : std::vector{lowest, lowest * fitted, top};
  }
  std::vector<double> limits{top};
  while (limits.back() > 2 * lowest) limits.push_back(limits.back() / ratio);
  std::reverse(limits.begin(), limits.end());
  return limits;
}

}  // namespace

std::vector<CoverScale> cover_scales(const Network& network, const FarEnd& far_end, double epsilon,
                                     Executor& executor) {
  const std::span<const double> lengths = network.length;
  const auto positive = collect(
      executor, lengths.size(), [&](auto arc) { return lengths[arc] > 0; },
      [&](auto arc) { return lengths[arc]; });
  if (epsilon == 0 || positive.empty()) return {CoverScale()};
  // Subnormal limits would not keep their ratio.
  const double lowest =
      std::max(short_edge(positive) * std::max(2.0, lowest_edges / epsilon), 1e-280);
  std::vector<double> limits = limits_between(lowest, top_start * far_end.eccentricity);
  limits.push_back(index::infinity);

  // No pair lies in a scale whose edges, with all shorter ones, do not even add up to its start.
  // Each is here twice, as two arcs.
  const auto totals =
      map_ranges(executor, positive.size(), 4 * pass_grain, [&](auto begin, auto end) {
        std::vector<double> sums(limits.size());
        for (const double length : std::span(positive).subspan(begin, end - begin))
          sums[std::lower_bound(limits.begin(), limits.end(), length) - limits.begin()] += length;
        return sums;
      });
  std::vector<double> total(limits.size());
  for (const std::vector<double>& sums : totals) {
    for (std::size_t i = 0; i < total.size(); ++i) total[i] += sums[i];
  }
  std::vector<CoverScale> scales{{0, limits[0]}};
  for (std::size_t i = 1; i < limits.size(); ++i) {
    total[i] += total[i - 1];
    if (1.01 * total[i] >= 2 * limits[i - 1] || i + 1 == limits.size())
      scales.push_back({limits[i - 1], limits[i]});
  }
  return scales;
}

}  // namespace keyportal::stages
