// A shortest path over a grid of limits, in which a scale costs the bytes of the sampled rows.
// Every scale stores again the portals that it shares with the next, so a scale is worth having
// only where its radius thins the separators out. That happens in steps: on a grid, a radius just
// over one edge keeps a third of the vertices, and one just under keeps all. On roads it happens
// late, or never.
#include "stages/scales/best_limits.hpp"

#include <algorithm>

#include "stages/scales/root.hpp"

namespace keyportal::stages {
namespace {

/// The grid has steps of 5%, or wider ones where that would make more points than this.
constexpr double finest_step = 1.05;
constexpr std::size_t most_points = 64;
/// Beside its bytes, a scale costs a word in each node's record and a pass over all nodes. That
/// pass takes as long as sweeping about this many more entries.
constexpr double entries_like_a_scale = 40;
/// With narrower scales, an answer would seldom certify the first that is tried.
constexpr double least_ratio = 1.7;

struct Grid {
  /// From 0 to the diameter.
  std::vector<double> limits;
  /// For each point but the last, the radii of the scales from it to each later one.
  std::vector<std::vector<std::optional<double>>> radii;
};

Grid make_grid(const LimitSearch& search, Executor& executor) {
  const double step = std::max(finest_step, root(search.most / search.least, most_points));
  Grid grid{{0}, {}};
  for (double limit = search.least; limit <= search.most && grid.limits.size() <= most_points;
       limit *= step) {
    grid.limits.push_back(limit);
  }
  grid.limits.push_back(search.diameter);
  grid.radii.resize(grid.limits.size() - 1);
  for_items(executor, true, grid.radii.size(), [&](std::size_t lo, Executor& /*inner*/) {
    grid.radii[lo].resize(grid.limits.size());
    for (std::size_t hi = lo + 1; hi < grid.limits.size(); ++hi) {
      if (grid.limits[hi] < least_ratio * grid.limits[lo]) continue;
      grid.radii[lo][hi] = search.radius_of(grid.limits[lo], grid.limits[hi]);
    }
  });
  return grid;
}

/// The radii at which rows are sampled: the largest of each point, and a few below the first.
std::vector<double> sampled_radii(const Grid& grid) {
  std::vector<double> radii{0};
  for (const auto& from_point : grid.radii) {
    const double widest = std::max_element(from_point.begin(), from_point.end())->value_or(0);
    if (widest <= radii.back()) continue;
    if (radii.size() == 1) radii.insert(radii.end(), {0.4 * widest, 0.7 * widest, 0.85 * widest});
    radii.push_back(widest);
  }
  return radii;
}

double bytes_of_scale(const SampledBlocks& sampled, double lo, double reach,
                      std::uint32_t entry_bytes) {
  std::size_t blocks = 0;
  for (const auto [distance, diameter] : sampled.blocks) {
    blocks += static_cast<int>(distance <= reach) & static_cast<int>(diameter >= lo);
  }
  const std::size_t bitmap = reach == index::infinity ? 0 : 8 * (sampled.longest_row / 64 + 1);
  return (1.0 * block_entries * blocks / sampled.rows + entries_like_a_scale) * entry_bytes +
         bitmap;
}

}  // namespace

std::optional<std::vector<double>> best_limits(const SampledRows& sample, const LimitSearch& search,
                                               Executor& executor) {
  const Grid grid = make_grid(search, executor);
  const std::size_t top = grid.limits.size() - 1;
  const std::vector<double> radii = sampled_radii(grid);
  std::vector<SampledBlocks> at_radius(radii.size());
  for_items(executor, true, radii.size(),
            [&](std::size_t i, Executor& /*inner*/) { at_radius[i] = sample.blocks(radii[i]); });
  std::vector<std::vector<double>> bytes(top, std::vector(top + 1, index::infinity));
  for_items(executor, true, top, [&](std::size_t lo, Executor& /*inner*/) {
    for (std::size_t hi = lo + 1; hi <= top; ++hi) {
      const std::optional<double> radius = grid.radii[lo][hi];
      if (!radius) continue;
      const std::size_t below =
          std::upper_bound(radii.begin(), radii.end(), *radius) - radii.begin() - 1;
      const double reach = hi == top ? index::infinity : grid.limits[hi] + *radius;
      bytes[lo][hi] = bytes_of_scale(at_radius[below], grid.limits[lo], reach, search.entry_bytes);
    }
  });
  // For each point, the least bytes of the scales up to it, and the point before.
  std::vector<std::pair<double, std::size_t>> best(top + 1, {index::infinity, 0});
  best[0].first = 0;
  for (std::size_t hi = 1; hi <= top; ++hi) {
    for (std::size_t lo = 0; lo < hi; ++lo)
      best[hi] = std::min(best[hi], {best[lo].first + bytes[lo][hi], lo});
  }
  if (best[top].first == index::infinity) return std::nullopt;
  std::vector<double> limits;
  for (std::size_t point = best[top].second; point > 0; point = best[point].second) {
    limits.insert(limits.begin(), grid.limits[point]);
  }
  return limits;
}

}  // namespace keyportal::stages
