#include "pipeline/update/default_updater.hpp"

#include "core/src/graph/graph_state.hpp"
#include "core/src/oracle_state.hpp"
#include "pipeline/methods/methods.hpp"
#include "pipeline/options.hpp"

namespace keyportal::pipeline {
namespace {

using stages::Executor;

/// About as long as starting a thread and ending it.
constexpr double nanoseconds_a_thread = 150'000;

std::uint64_t threads_for_round(const stages::Update& update) {
  return update.nanoseconds_of_round() / nanoseconds_a_thread;
}

/// On the calling thread, until a round is worth more.
void run_rounds(stages::Update& update, Run& run) {
  const auto some_rounds = [&](Executor& executor) {
    do {
      run.progress().report(update.stage());
      update.run_round(executor);
    } while (!update.done() && !run.gains_by(threads_for_round(update)));
    return true;
  };
  while (!update.done()) {
    run.widen(threads_for_round(update));
    run.execute([&] { run.in_turn(update.stage(), some_rounds); });
  }
}

/// The memory of the next version is made ready too.
std::unique_ptr<stages::Kept> make_kept(stages::Pinned& pinned, const Oracle& oracle, Run& run) {
  run.widen(threads_for(oracle.graph()));
  const std::span<std::byte> section = OracleAccess::state(oracle).pages->bytes();
  std::unique_ptr<stages::Kept> kept;
  run.execute([&] {
    kept = run.in_turn("keep", [&](Executor& executor) {
      std::ignore = pinned.index.start_draft(section, executor);
      std::ignore = pinned.edges.start_draft(std::as_bytes(oracle.graph().edges()), executor);
      return std::make_unique<stages::Kept>(pinned, oracle.graph(), section, executor);
    });
  });
  return kept;
}

}  // namespace

DefaultUpdater::DefaultUpdater(Oracle oracle, const BuildOptions& options)
    : memory_(options.memory_limit, SystemLimits()),
      shape_(OracleAccess::state(oracle).kept_shape()),
      newest_(std::move(oracle)) {
  Run run(options, memory_);
  commit(whole_pass({}, run));
  kept_ = make_kept(*pinned_, newest_, run);
  run.finish();
}

Oracle DefaultUpdater::apply(std::span<const Edge> edges, const BuildOptions& options) {
  Run run(options, memory_);
  std::optional<std::vector<stages::Change>> changes;
  run.execute([&] {
    changes = stages::real_changes(
        newest_.graph(), edges,
        Outlook::most_changes(units_->all().size(), newest_.graph().edges().size()));
  });
  if (changes && changes->empty()) {
    run.finish();
    return newest_;
  }
  Outlook outlook = outlook_;
  if (changes && outlook.favours_update(changes->size())) {
    if (const std::optional<Oracle> next = try_update(*changes, run)) {
      outlook_.after_update(changes->size(), true);
      return *next;
    }
    outlook.after_update(changes->size(), false);
  } else if (changes) {
    outlook.after_passing_one_over();
  }
  Planned planned = whole_pass(edges, run);
  // The next batch is likely to be of this size too, and should not be slow as well. But near the
  // memory limit it waits until the old oracle has left the account.
  if (changes && outlook.favours_update(changes->size()) &&
      memory_.available_bytes() > 4 * newest_.info().bytes)
    planned.kept = make_kept(*planned.pinned, planned.oracle, run);
  run.finish();
  outlook_ = outlook;
  return commit(std::move(planned));
}

std::optional<Oracle> DefaultUpdater::try_update(std::vector<stages::Change> changes, Run& run) {
  std::unique_ptr<stages::Kept> kept = kept_ ? std::move(kept_) : make_kept(*pinned_, newest_, run);
  stages::Update update(newest_, std::move(changes), *pinned_, *kept, accounts_);
  run_rounds(update, run);
  if (!update.plan_holds()) return std::nullopt;
  Oracle next = oracle_of(update.graph(), update.index(), kept->length_bytes.total());
  run.finish();
  pinned_->index.commit();
  pinned_->edges.commit();
  accounts_ = update.accounts();
  kept_ = std::move(kept);
  return newest_ = std::move(next);
}

DefaultUpdater::Planned DefaultUpdater::whole_pass(std::span<const Edge> edges, Run& run) {
  kept_ = nullptr;
  if (pinned_) pinned_->free_spares();
  memory_.reconsider();
  run.widen(threads_for(newest_.graph()));
  std::optional<Planned> planned;
  run.execute([&] {
    const Graph graph = run.in_turn("changes", [&](Executor& executor) {
      return GraphAccess::with_lengths(newest_.graph(), edges, executor);
    });
    const Recipe& recipe = OracleAccess::state(newest_).source.recipe;
    FlowGraph flow(run, graph.vertex_count(), run.last_in_turn());
    const auto shape = shape_ ? Phase(shape_) : shape_of_oracle(flow, newest_);
    const DefaultPhases phases =
        default_phases(flow, shape, graph, recipe, stages::Room::for_updates, nullptr);
    const auto length_bytes = flow.phase("encode", [&](Executor& executor) {
      const std::uint64_t bytes = file::LengthBytes(graph, executor).total();
      if (!pinned_) source_bytes_ = file::encode_source({graph, recipe}, executor).size() - bytes;
      return bytes;
    });
    const auto make_units = [&](const stages::Shape& made, Executor& executor) {
      units_ = std::make_unique<stages::UpdateUnits>(made, executor);
      return true;
    };
    if (!units_) flow.phase("units", make_units, shape);
    flow.run();
    if (!shape_) {
      shape_ = shape.value();
      shape_charges_ = {std::move(shape_->charge), std::move(shape_->twigs.charge)};
    }
    file::Pages pages = std::move(*phases.image.value()).pages();
    auto pinned = std::make_unique<stages::Pinned>(*units_, std::move(*phases.plan.value()),
                                                   *phases.key_lines.value(), pages.bytes().size(),
                                                   graph.edges().size_bytes(), memory_);
    Oracle oracle = oracle_of(graph, pinned->index.adopt(std::move(pages)), *length_bytes.value());
    planned = {std::move(pinned), {}, std::move(oracle)};
    if (phases.condensation) planned->accounts.diameter.condensation = phases.condensation->value();
  });
  return std::move(planned).value();
}

Oracle DefaultUpdater::oracle_of(Graph graph, stages::Versions::Handle index,
                                 std::uint64_t length_bytes) const {
  Oracle oracle =
      OracleAccess::updated({std::move(graph), OracleAccess::state(newest_).source.recipe},
                            std::move(index), source_bytes_ + length_bytes);
  OracleAccess::state(oracle).keep_shape(shape_);
  return oracle;
}

Oracle DefaultUpdater::commit(Planned planned) noexcept {
  pinned_ = std::move(planned.pinned);
  accounts_ = std::move(planned.accounts);
  kept_ = std::move(planned.kept);
  return newest_ = std::move(planned.oracle);
}

}  // namespace keyportal::pipeline
