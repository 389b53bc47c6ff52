// A shortest path over a grid of limits, in which a scale costs the bytes of the sampled rows.
// Every scale stores again the portals that it shares with the next, so a scale is worth having
// only where its radius thins the separators out. That happens in steps: on a grid, a radius just
// over one edge keeps a third of the vertices, and one just under keeps all. On roads it happens
// late, or never.
#include "stages/plan/best_limits.hpp"

#include <algorithm>

#include "stages/plan/root.hpp"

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

/// The bytes for each vertex that a scale would take.
class ScaleBytes {
 public:
  ScaleBytes(const SampledRows& sample, const Grid& grid, std::uint32_t entry_bytes,
             Executor& executor)
      : grid_(grid),
        radii_(sampled_radii(grid)),
        sampled_(radii_.size()),
        entry_bytes_(entry_bytes) {
    for_items(executor, true, radii_.size(), [&](std::size_t i, Executor& inner) {
      sampled_[i] = sample.blocks(radii_[i], inner.scratch());
    });
  }

  /// From one point of the grid to another.
  [[nodiscard]] double of(std::size_t lo, std::size_t hi) const {
    const std::optional<double> radius = grid_.radii[lo][hi];
    if (!radius) return index::infinity;
    const SampledBlocks& sampled = at(*radius);
    const bool top = hi + 1 == grid_.limits.size();
    const double reach = top ? index::infinity : grid_.limits[hi] + *radius;
    const std::size_t bitmap = top ? 0 : 8 * (sampled.longest_row / 64 + 1);
    return (entries(sampled, grid_.limits[lo], reach) + entries_like_a_scale) * entry_bytes_ +
           bitmap;
  }

 private:
  [[nodiscard]] const SampledBlocks& at(double radius) const {
    return sampled_[std::upper_bound(radii_.begin(), radii_.end(), radius) - radii_.begin() - 1];
  }

  static double entries(const SampledBlocks& sampled, double lo, double reach) {
    std::size_t blocks = 0;
    for (const auto [distance, diameter] : sampled.blocks) {
      blocks += static_cast<int>(distance <= reach) & static_cast<int>(diameter >= lo);
    }
    return 1.0 * block_entries * blocks / sampled.rows;
  }

  const Grid& grid_;
  std::vector<double> radii_;
  std::vector<SampledBlocks> sampled_;
  std::uint32_t entry_bytes_;
};

/// The least bytes of the scales up to a point of the grid.
struct Prefix {
  double bytes = index::infinity;
  std::size_t before = 0;
};

}  // namespace

std::optional<std::vector<double>> best_limits(const SampledRows& sample, const LimitSearch& search,
                                               Executor& executor) {
  const Grid grid = make_grid(search, executor);
  const std::size_t top = grid.limits.size() - 1;
  const ScaleBytes estimate(sample, grid, search.entry_bytes, executor);
  std::vector<std::vector<double>> bytes(top, std::vector(top + 1, index::infinity));
  for_items(executor, true, top, [&](std::size_t lo, Executor& /*inner*/) {
    for (std::size_t hi = lo + 1; hi <= top; ++hi) bytes[lo][hi] = estimate.of(lo, hi);
  });

  std::vector<Prefix> best(top + 1);
  best[0].bytes = 0;
  for (std::size_t hi = 1; hi <= top; ++hi) {
    for (std::size_t lo = 0; lo < hi; ++lo) {
      if (best[lo].bytes + bytes[lo][hi] < best[hi].bytes)
        best[hi] = {best[lo].bytes + bytes[lo][hi], lo};
    }
  }
  if (best[top].bytes == index::infinity) return std::nullopt;
  std::vector<double> limits;
  for (std::size_t at = best[top].before; at > 0; at = best[at].before)
    limits.insert(limits.begin(), grid.limits[at]);
  return limits;
}

}  // namespace keyportal::stages
