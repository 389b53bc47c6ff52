// The default's oracle put together by hand, so that a test can force its scales and its table of
// centres on a small graph, and overdraw the ledger.
#pragma once

#include <algorithm>
#include <vector>

#include "stages/fill/plan_rows.hpp"
#include "stages/freeze/default_index.hpp"
#include "stages/shape/normalise.hpp"
#include "stages/shape/subdivide.hpp"
#include "tests/stages/serial_executor.hpp"

namespace keyportal::stages {

struct Assembly {
  double epsilon = 0.1;
  /// As shares of the diameter bound.
  std::vector<double> limits{};
  std::uint32_t centres = 0;
  double radius_factor = 1;
  bool shortcuts = true;
  std::uint8_t scales_too_few = 0;
  /// The top scale is swept as for key lines, and gets none.
  bool keyed_top = false;
  bool higher_masks = true;
};

inline DefaultScales scales_of(const Shape& shape, const Customisation& customisation,
                               const Assembly& assembly, Executor& executor) {
  std::vector<double> limits;
  for (const double share : assembly.limits) {
    if (customisation.diameter_bound > 0) limits.push_back(share * customisation.diameter_bound);
  }
  DefaultScales scales = scales_between(shape, customisation, assembly.epsilon, limits, executor);
  if (assembly.keyed_top) {
    Scale& top = scales.all.back();
    const Requirement keyed{.epsilon = assembly.epsilon,
                            .lo = top.lo,
                            .hi = top.hi,
                            .precision = customisation.precision,
                            .key_lines = true};
    top = narrowest_scale(keyed, top.encoder.entry_bytes);
  }
  for (Scale& scale : scales.all) scale.radius *= assembly.radius_factor;
  for (std::size_t node = 0; node < scales.highest.size(); ++node) {
    scales.highest[node] -= std::min(scales.highest[node], assembly.scales_too_few);
    scales.likeliest[node] = std::min(scales.likeliest[node], scales.highest[node]);
  }
  return scales;
}

inline Oracle assemble(const Graph& graph, const Assembly& assembly) {
  SerialExecutor executor;
  JunctionNetwork junctions = cut_off_twigs(skeleton(graph, executor), executor);
  Subdivision subdivision = subdivide(junctions.network, Separators::small_cuts, executor);
  const Shape shape = junction_shape(std::move(junctions), std::move(subdivision), executor);
  const auto customisation = std::make_shared<Customisation>(
      customise(shape, graph_metric(shape, graph, executor), assembly.epsilon, executor));
  if (graph.directed())
    *customisation =
        join_strong_components(std::move(*customisation), condense(graph, executor), executor);
  const DefaultScales scales = scales_of(shape, *customisation, assembly, executor);
  if (!assembly.shortcuts) customisation->shortcuts = std::move(customisation->inside);
  std::vector<ScaleRows> rows = plan_rows(shape, customisation, scales, executor);
  for (ScaleRows& scale : rows) scale.marks_fronts &= assembly.higher_masks;
  const auto table =
      centre_table(shape, *customisation, assembly.epsilon, assembly.centres, executor);
  return freeze_default(graph, {Method::gu_xu, assembly.epsilon}, shape, *customisation, scales,
                        rows, {}, table, executor);
}

}  // namespace keyportal::stages
