// The default method: one subdivision of the graph's junctions by small cuts, which all scales
// share, and a table of centres in front. The scales choose their portals at once, beside the
// passes for the table. That gives the layout of the index, and freezing sweeps them all into their
// places.
#include "core/src/oracle_state.hpp"
#include "pipeline/methods/methods.hpp"
#include "stages/fill/plan_rows.hpp"
#include "stages/freeze/default_index.hpp"
#include "stages/plan/forecast.hpp"
#include "stages/shape/normalise.hpp"
#include "stages/shape/subdivide.hpp"

namespace keyportal::pipeline {
namespace {

using namespace stages;

Subdivision cut_junctions(const JunctionNetwork& junctions, Executor& executor) {
  executor.expect(guess_workload(junctions));
  return subdivide(junctions.network, Separators::small_cuts, executor);
}

/// The homes of a file that was altered may be no subdivision at all.
Subdivision subdivision_of(const Oracle& oracle, const JunctionNetwork& junctions,
                           Executor& executor) {
  const auto homes = OracleAccess::state(oracle).index->homes();
  std::optional<Subdivision> restored = restore_subdivision(junctions.network, homes, executor);
  return restored ? std::move(*restored) : cut_junctions(junctions, executor);
}

Phase<JunctionNetwork> junctions_of(FlowGraph& flow, const Graph& graph) {
  const auto network = flow.phase("normalise", skeleton, graph);
  return flow.phase("junctions", cut_off_twigs, take(network));
}

Customisation customise_if_it_fits(const Shape& shape, Metric metric, double epsilon,
                                   Executor& executor) {
  executor.memory().foresee(least_bytes_to_come(shape, metric, epsilon),
                            "the oracle and its shortcuts",
                            "a larger epsilon, the method thorup, or a higher memory limit");
  executor.expect(workload_of(shape, metric, epsilon));
  return customise(shape, std::move(metric), epsilon, executor);
}

Phase<Customisation> customisation_of(FlowGraph& flow, const Phase<Shape>& shape,
                                      const Graph& graph, double epsilon) {
  const auto metric = flow.phase("metric", graph_metric, shape, graph);
  auto customisation = flow.phase("customise", customise_if_it_fits, shape, take(metric), epsilon);
  if (!graph.directed()) return customisation;
  const auto condensation = flow.phase("components", condense, graph);
  return flow.phase("components", join_strong_components, take(customisation), condensation);
}

/// Takes only the finer copies of the rows.
std::vector<KeyLines> key_lines_if_they_pay(const Shape& shape, const DefaultScales& scales,
                                            std::vector<ScaleRows>&& rows, Executor& executor) {
  std::vector<KeyLines> all;
  for (std::size_t i = 0; i < scales.all.size(); ++i) {
    all.push_back(
        quickening_key_lines(shape.subdivision, rows[i], scales.keyed_nodes[i], executor));
    rows[i].fine.reset();
  }
  return all;
}

std::optional<CentreTable> table_if_it_pays(const Shape& shape, const Customisation& shortcuts,
                                            double epsilon, Executor& executor) {
  const std::uint32_t most = centres_worth_having(shape.subdivision, epsilon);
  return centre_table(shape, shortcuts, epsilon, most, executor);
}

}  // namespace

Phase<Shape> default_shape(FlowGraph& flow, const Graph& graph) {
  const auto junctions = junctions_of(flow, graph);
  const auto subdivision = flow.phase("subdivide", cut_junctions, junctions);
  return flow.phase("shape", junction_shape, take(junctions), take(subdivision));
}

Phase<Shape> shape_of_oracle(FlowGraph& flow, const Oracle& oracle) {
  // Format version 1 has other cuts than a fresh build would make.
  if (OracleAccess::state(oracle).info.format_version == 1)
    return default_shape(flow, oracle.graph());
  const auto junctions = junctions_of(flow, oracle.graph());
  const auto subdivision = flow.phase("restore", subdivision_of, oracle, junctions);
  return flow.phase("shape", junction_shape, take(junctions), take(subdivision));
}

Phase<Oracle> default_oracle(FlowGraph& flow, const Phase<Shape>& shape, const Graph& graph,
                             const Recipe& recipe) {
  const auto shortcuts = customisation_of(flow, shape, graph, recipe.epsilon);
  const auto scales = flow.phase("scales", default_scales, shape, shortcuts, recipe.epsilon);
  const auto rows = flow.phase("portals", plan_rows, shape, share(shortcuts), scales);
  const auto table = flow.phase("centres", table_if_it_pays, shape, shortcuts, recipe.epsilon);
  const auto keys = flow.phase("key lines", key_lines_if_they_pay, shape, scales, take(rows));
  return flow.phase("freeze", freeze_default, graph, recipe, shape, shortcuts, scales, rows, keys,
                    table);
}

}  // namespace keyportal::pipeline
