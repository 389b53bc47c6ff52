#include "pipeline/update/layered_updater.hpp"

#include "core/src/layer/layer.hpp"
#include "core/src/oracle_state.hpp"
#include "core/src/parallel/thread_loops.hpp"
#include "core/src/search/components.hpp"
#include "pipeline/options.hpp"
#include "pipeline/runtime/run.hpp"
#include "stages/update/changes.hpp"

namespace keyportal::pipeline {
namespace {

/// The memory limit also covers two versions of the user's edges.
BuildOptions for_inner(BuildOptions options, const Graph& graph) {
  if (options.memory_limit > 0)
    options.memory_limit -= std::min(2 * graph.edges().size_bytes(), options.memory_limit - 1);
  return options;
}

Oracle inner_of(const Oracle& oracle, const BuildOptions& options) {
  ThreadLoops loops(options.threads);
  return OracleAccess::indexed(oracle, loops);
}

bool opens_or_closes(const stages::Change& change) {
  return std::isinf(change.before) != std::isinf(change.after);
}

}  // namespace

LayeredUpdater::LayeredUpdater(Oracle oracle, const BuildOptions& options)
    : newest_(std::move(oracle)),
      memory_(options.memory_limit, SystemLimits()),
      edges_(newest_.graph().edges().size_bytes(), memory_, "the graph"),
      length_bytes_(newest_.graph(), serial_loops()),
      source_bytes_(newest_.info().bytes - file::header_bytes -
                    OracleAccess::state(newest_).sections.index.size() - length_bytes_.total()),
      inner_(inner_of(newest_, options), for_inner(options, newest_.graph())) {}

/// The inner updater reports the batch, and decides whether it counts.
Oracle LayeredUpdater::apply(std::span<const Edge> edges, const BuildOptions& options) {
  const std::vector<stages::Change> changes =
      stages::real_changes(newest_.graph(), edges, SIZE_MAX).value();
  const std::vector<std::uint32_t> arcs = stages::places_of(changes);
  layer::Translation next = OracleAccess::state(newest_).layer->translation();
  Buffer<Edge> translated;
  const BuildOptions quiet{.threads = options.threads, .stop = options.stop};
  Run run(quiet, memory_);
  run.widen(changes.size() / items_a_thread);
  run.execute([&] {
    translated = run.in_turn("changes", [&](stages::Executor& executor) {
      next = next.of(draft_graph(next.graph(), changes, edges_, executor));
      return next.indexed_changes(arcs, executor);
    });
  });
  const std::uint64_t components =
      next.graph().has_turns() && std::ranges::any_of(changes, opens_or_closes)
          ? search::strong_components(next.graph()).count
          : newest_.info().components;
  Oracle inner = inner_.apply_with(translated, options);
  edges_.commit();
  length_bytes_.update(next.graph(), arcs);
  return newest_ = OracleAccess::layered_update(std::move(next), std::move(inner),
                                                source_bytes_ + length_bytes_.total(), components);
}

}  // namespace keyportal::pipeline
