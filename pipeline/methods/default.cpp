// The default method: one subdivision of the graph's junctions by small cuts, which all scales
// share, and a table of centres in front. A build makes four values in turn: the shape, the
// customisation, the plan, and the filled index.
#include "core/src/oracle_state.hpp"
#include "pipeline/methods/methods.hpp"
#include "stages/fill/default_index.hpp"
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
  const auto homes = OracleAccess::state(oracle).index->homes(executor);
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

std::optional<CentrePlan> centres_if_they_pay(const Shape& shape,
                                              const Customisation& customisation, double epsilon,
                                              Executor& executor) {
  const std::uint32_t most = centres_worth_having(shape.subdivision, epsilon);
  return plan_centres(shape, customisation, epsilon, most, executor);
}

Phase<Plan> plan_of(FlowGraph& flow, const Phase<Shape>& shape,
                    const Phase<Customisation>& customisation, double epsilon, Room room) {
  const auto scales = flow.phase("scales", default_scales, shape, customisation, epsilon, room);
  const auto centres = flow.phase("centres", centres_if_they_pay, shape, customisation, epsilon);
  return flow.phase("plan", make_plan, shape, customisation, take(scales), take(centres), epsilon);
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

DefaultPhases default_phases(FlowGraph& flow, const Phase<Shape>& shape, const Graph& graph,
                             const Recipe& recipe, Room room, file::ContainerWriter* file) {
  const auto metric = flow.phase("metric", graph_metric, shape, graph);
  auto customisation =
      flow.phase("customise", customise_if_it_fits, shape, take(metric), recipe.epsilon);
  std::optional<Phase<Condensation>> condensation;
  if (graph.directed()) {
    condensation = flow.phase("components", condense, graph);
    customisation =
        flow.phase("components", join_strong_components, take(customisation), *condensation);
  }
  const auto plan = plan_of(flow, shape, customisation, recipe.epsilon, room);
  const auto image = flow.phase("fill", fill_index, shape, take(customisation), plan, file);
  const auto key_lines = flow.phase("key lines", default_key_lines, shape, plan, image);
  return {flow.phase("freeze", freeze_default, shape, plan, take(image), key_lines), plan,
          key_lines, condensation};
}

}  // namespace keyportal::pipeline
