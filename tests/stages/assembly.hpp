// The default's oracle put together by hand, so that a test can force its scales and its table of
// centres on a small graph, and overdraw the ledger.
#pragma once

#include <algorithm>
#include <vector>

#include "stages/fill/default_index.hpp"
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
  /// The top scale has a budget for key lines, whether or not it gets any.
  bool keyed_top = false;
  bool higher_masks = true;
  Room room = Room::tight;
};

inline DefaultScales scales_of(const Shape& shape, const Customisation& customisation,
                               const Assembly& assembly, Executor& executor) {
  std::vector<double> limits;
  for (const double share : assembly.limits) {
    if (customisation.diameter_bound > 0) limits.push_back(share * customisation.diameter_bound);
  }
  DefaultScales scales =
      scales_between(shape, customisation, assembly.epsilon, limits, assembly.room, executor);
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
  const int top = scales.all.size() - 1;
  for (index::NodeScales& node : scales.of_node) {
    node.left_out = std::min(node.left_out + assembly.scales_too_few, top);
    node.likeliest = std::min<int>(node.likeliest, top - node.left_out);
  }
  return scales;
}

/// The first three of a build's four values.
struct Planned {
  Planned(const Graph& graph, const Assembly& assembly) {
    JunctionNetwork junctions = cut_off_twigs(skeleton(graph, executor), executor);
    Subdivision subdivision = subdivide(junctions.network, Separators::small_cuts, executor);
    shape = junction_shape(std::move(junctions), std::move(subdivision), executor);
    customisation =
        customise(shape, graph_metric(shape, graph, executor), assembly.epsilon, executor);
    if (graph.directed())
      customisation =
          join_strong_components(std::move(customisation), condense(graph, executor), executor);
    DefaultScales scales = scales_of(shape, customisation, assembly, executor);
    if (!assembly.shortcuts) customisation.shortcuts = std::move(customisation.inside);
    plan =
        make_plan(shape, customisation, std::move(scales),
                  plan_centres(shape, customisation, assembly.epsilon, assembly.centres, executor),
                  assembly.epsilon, executor);
    for (std::size_t i = 1; !assembly.higher_masks && i < plan.scales.size(); ++i)
      std::ranges::fill(plan.scales[i].masks, UINT64_MAX);
  }

  SerialExecutor executor;
  Shape shape;
  Customisation customisation;
  Plan plan;
};

inline Oracle assemble(const Graph& graph, const Assembly& assembly) {
  auto [executor, shape, customisation, plan] = Planned(graph, assembly);
  IndexImage image = fill_index(shape, std::move(customisation), plan, nullptr, executor);
  const std::vector<KeyLines> key_lines = default_key_lines(shape, plan, image, executor);
  return oracle_of(freeze_default(shape, plan, std::move(image), key_lines, executor), graph,
                   {Method::gu_xu, assembly.epsilon});
}

}  // namespace keyportal::stages
