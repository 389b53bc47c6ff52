// The default method: one subdivision of the whole graph by small cuts, which all scales share, and
// a table of centres in front. The scales are swept at once, beside the passes for the table.
// Where one exact scale is enough, its sweep waits for the freezing, and writes in place.
#include "core/src/oracle_state.hpp"
#include "pipeline/methods/methods.hpp"
#include "stages/freeze/default_index.hpp"
#include "stages/normalise/normalise.hpp"
#include "stages/subdivide/subdivide.hpp"

namespace keyportal::pipeline {
namespace {

using namespace stages;

/// The homes of a file that was altered may be no subdivision at all.
Subdivision subdivision_of(const Oracle& oracle, const Network& network, Executor& executor) {
  const auto homes = OracleAccess::state(oracle).index->homes();
  std::optional<Subdivision> restored = restore_subdivision(network, homes, executor);
  return restored ? std::move(*restored) : subdivide(network, Separators::small_cuts, executor);
}

std::vector<Job> each_scale(const Shape& shape,
                            const std::shared_ptr<const Shortcuts>& /*shortcuts*/,
                            const DefaultScales& scales, Executor& /*executor*/) {
  std::vector<Job> jobs(scales.all.size(), {.cluster = 0, .vertices = shape.node(0).size()});
  for (std::size_t scale = 0; scale < jobs.size(); ++scale) jobs[scale].scale = scale;
  return jobs;
}

ScaleRows sweep_one(const Job& job, const Shape& shape,
                    const std::shared_ptr<const Shortcuts>& shortcuts, const DefaultScales& scales,
                    Executor& executor) {
  const Scale& scale = scales.all[job.scale];
  if (scales.all.size() == 1 && !scale.key_lines) return size_exact_rows(shape, shortcuts, scale);
  const Density density = &scale == &scales.all.back() ? Density::dense : Density::sparse;
  return sweep_scale(shape, *shortcuts, scale, density, executor);
}

std::vector<KeyLines> key_lines_if_they_pay(const Shape& shape, const DefaultScales& scales,
                                            const std::vector<ScaleRows>& rows,
                                            Executor& executor) {
  std::vector<KeyLines> all;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    all.push_back(
        quickening_key_lines(shape.subdivision, rows[i], scales.keyed_nodes[i], executor));
  }
  return all;
}

std::optional<CentreTable> table_if_it_pays(const Shape& shape, const Shortcuts& shortcuts,
                                            double epsilon, Executor& executor) {
  const std::uint32_t most = centres_worth_having(shape.subdivision, epsilon);
  return centre_table(shape, shortcuts, epsilon, most, executor);
}

}  // namespace

Phase<Shape> default_shape(FlowGraph& flow, const Graph& graph) {
  const auto network = flow.phase("normalise", skeleton, graph);
  const auto subdivision = flow.phase("subdivide", subdivide, network, Separators::small_cuts);
  return flow.phase("shape", make_shape, network, take(subdivision), BoundaryPaths::any_number);
}

Phase<Shape> shape_of_oracle(FlowGraph& flow, const Oracle& oracle) {
  const auto network = flow.phase("normalise", skeleton, oracle.graph());
  const auto subdivision = flow.phase("restore", subdivision_of, oracle, network);
  return flow.phase("shape", make_shape, network, take(subdivision), BoundaryPaths::any_number);
}

Phase<Oracle> default_oracle(FlowGraph& flow, const Phase<Shape>& shape, const Graph& graph,
                             const Recipe& recipe) {
  const auto metric = flow.phase("metric", graph_metric, graph);
  const auto inside = flow.phase("eliminate", eliminate, shape, metric, recipe.epsilon);
  const auto shortcuts = flow.phase("shortcuts", find_shortcuts, shape, take(inside));
  const auto scales = flow.phase("scales", default_scales, shape, shortcuts, recipe.epsilon);
  const auto rows = flow.each("sweep", each_scale, sweep_one, shape, share(shortcuts), scales);
  const auto table = flow.phase("centres", table_if_it_pays, shape, shortcuts, recipe.epsilon);
  const auto keys = flow.phase("key lines", key_lines_if_they_pay, shape, scales, rows);
  return flow.phase("freeze", freeze_default, graph, recipe, shape, scales, rows, keys, table);
}

}  // namespace keyportal::pipeline
