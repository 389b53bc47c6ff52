// Picks the driver of a method, and runs its flow graph.
#include <keyportal/build.hpp>

#include "core/src/graph/graph_state.hpp"
#include "core/src/oracle_state.hpp"
#include "pipeline/methods/methods.hpp"
#include "pipeline/runtime/run.hpp"

namespace keyportal {
namespace {

using pipeline::FlowGraph;
using pipeline::Phase;

bool is_default(const Recipe& recipe) { return recipe.method == Method::gu_xu && !recipe.eta; }

Phase<Oracle> fresh_oracle(FlowGraph& flow, const Graph& graph, const BuildOptions& options) {
  const Recipe recipe{options.method, options.epsilon, options.eta,
                      options.eta ? options.sweeps : Sweeps::automatic};
  if (is_default(recipe)) return default_oracle(flow, default_shape(flow, graph), graph, recipe);
  if (recipe.method == Method::gu_xu) return paper_oracle(flow, graph, recipe);
  if (recipe.method == Method::thorup) return thorup_oracle(flow, graph, recipe);
  return additive_oracle(flow, graph, recipe);
}

/// `drive` lists the phases, runs them, and returns the oracle.
template <class Drive>
Oracle run_build(const Graph& graph, const BuildOptions& options, const Drive& drive) {
  check_options(options);
  pipeline::Run run(options);
  std::shared_ptr<Oracle> oracle;
  run.execute([&] {
    FlowGraph flow(run, graph.vertex_count());
    oracle = drive(flow);
  });
  run.finish();
  return *oracle;
}

std::shared_ptr<stages::Shape> kept_shape(const Oracle& oracle) {
  const OracleAccess::State& state = OracleAccess::state(oracle);
  const std::lock_guard lock(state.shape_mutex);
  return state.shape;
}

/// Where two rebuilds of one oracle have both made the shape, the first is kept for both.
std::shared_ptr<stages::Shape> keep_shape(const Oracle& oracle,
                                          std::shared_ptr<stages::Shape> shape) {
  const OracleAccess::State& state = OracleAccess::state(oracle);
  const std::lock_guard lock(state.shape_mutex);
  if (!state.shape) state.shape = std::move(shape);
  return state.shape;
}

}  // namespace

Oracle build(const Graph& graph, const BuildOptions& options) {
  check_options(options);
  if (graph.directed()) check_directed_options(options);
  return run_build(graph, options, [&](FlowGraph& flow) {
    const auto oracle = fresh_oracle(flow, graph, options);
    flow.run();
    return oracle.value();
  });
}

Oracle rebuild(const Oracle& oracle, std::span<const Edge> changes, const BuildOptions& options) {
  const Recipe recipe = OracleAccess::state(oracle).source.recipe;
  const Graph graph = GraphAccess::with_lengths(oracle.graph(), changes);
  BuildOptions same = options;
  same.epsilon = recipe.epsilon;
  same.method = recipe.method;
  same.eta = recipe.eta;
  if (options.sweeps == Sweeps::automatic) same.sweeps = recipe.sweeps;
  if (!is_default(recipe)) return build(graph, same);
  return run_build(graph, same, [&](FlowGraph& flow) {
    const std::shared_ptr<stages::Shape> kept = kept_shape(oracle);
    const auto shape = kept ? Phase(kept) : shape_of_oracle(flow, oracle);
    const auto next = default_oracle(flow, shape, graph, recipe);
    flow.run();
    if (!kept) shape.value()->leave_account();
    keep_shape(*next.value(), keep_shape(oracle, shape.value()));
    return next.value();
  });
}

}  // namespace keyportal
