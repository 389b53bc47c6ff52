#include "stages/plan/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "stages/customise/customisation.hpp"
#include "stages/plan/default_scales.hpp"
#include "stages/shape/separators/small_cut.hpp"

namespace keyportal::stages {
namespace {

/// Times vertices^1.5: the sums of a game map's large products. A terrain has twice as many.
constexpr double sums_of_a_mesh = 70;
/// Times 1 / epsilon: the columns beyond its boundary's that a node of a mesh sweeps, in all
/// scales.
constexpr double swept_columns = 100;
/// Times 1 / epsilon: less than half of the shortest row of several scales that was measured.
constexpr double least_row_of_scales = 20;

}  // namespace

Workload guess_workload(const JunctionNetwork& junctions) {
  const double size = junctions.network.size();
  return {junctions.twigs.empty() ? 1 : size / (size + junctions.twigs.vertices.size()),
          like_roads(junctions.network) ? 0 : sums_of_a_mesh * size * std::sqrt(size)};
}

Workload workload_of(const Shape& shape, const Metric& metric, double epsilon) {
  const bool one_scale = has_one_scale(shape, epsilon);
  std::array<double, index::max_level + 2> columns_above{};
  double sums = 0;
  for (std::size_t i = 0; i < shape.subdivision.nodes.size(); ++i) {
    const double separator = shape.fronts[i].separator_size();
    const double boundary = shape.fronts[i].boundary_size;
    const double above = columns_above[shape.node(i).level()];
    columns_above[shape.node(i).level() + 1] = above + separator;
    const double swept = one_scale ? above : std::min(above, boundary + swept_columns / epsilon);
    // Closing the separator's rows, the boundary's half square, the shortcuts, and the sweeps.
    const double own =
        separator * (separator * (separator + 2 * boundary) + boundary * (1.5 * boundary + swept));
    sums += shape.fronts[i].size > 64 ? own : 0;
  }
  return {shape.share_of_junctions(), metric.directions * sums};
}

std::uint64_t least_bytes_to_come(const Shape& shape, const Metric& metric, double epsilon) {
  const Precision precision = precision_of(shape, metric, epsilon);
  const double lane_bytes = precision.doubles ? 8 : 4;
  double row = shape.subdivision.mean_exact_row();
  const bool one_scale = has_one_scale(shape, epsilon);
  if (!one_scale) row = std::min(row, least_row_of_scales / epsilon);
  const Scale narrowest = narrowest_scale({.epsilon = epsilon,
                                           .hi = metric.range.shortest,
                                           .shortest = metric.range.shortest,
                                           .precision = precision,
                                           .whole_lengths = metric.range.whole});
  const double oracle = row * shape.node(0).size() * narrowest.encoder.entry_bytes +
                        sizeof(index::Head) * shape.all_vertices();
  // A sweep copies the rows of a node's front, each at least as long as the front.
  double largest_front = 0;
  for (const Front& front : shape.fronts)
    largest_front = std::max<double>(largest_front, front.size);
  const double front_bytes = largest_front * largest_front * lane_bytes;
  const double shortcuts = shape.fronts.back().first_lane * lane_bytes;
  const double sweeping = one_scale ? oracle + front_bytes : std::max(oracle, front_bytes);
  // The distances inside the nodes take as much as the shortcuts, and are gone before the sweeps.
  return metric.directions * (shortcuts + std::max(shortcuts, sweeping));
}

}  // namespace keyportal::stages
