#include <keyportal/updater.hpp>
#include <variant>

#include "core/src/forks.hpp"
#include "core/src/oracle_state.hpp"
#include "pipeline/options.hpp"
#include "pipeline/update/default_updater.hpp"
#include "pipeline/update/layered_updater.hpp"

namespace keyportal {

class Updater::State {
 public:
  State(const Oracle& oracle, BuildOptions options) : options_(std::move(options)), way_(oracle) {
    if (!pipeline::is_default(pipeline::recipe_of_rebuild(oracle, options_))) return;
    if (OracleAccess::state(oracle).layer != nullptr) {
      way_.emplace<pipeline::LayeredUpdater>(oracle, options_);
    } else {
      way_.emplace<pipeline::DefaultUpdater>(oracle, options_);
    }
  }

  [[nodiscard]] const BuildOptions& options() const { return options_; }

  Oracle apply(std::span<const Edge> changes, const BuildOptions& of_batch) {
    const ForkAwareLock lock(lock_);
    if (auto* updater = std::get_if<pipeline::DefaultUpdater>(&way_))
      return updater->apply(changes, of_batch);
    if (auto* updater = std::get_if<pipeline::LayeredUpdater>(&way_))
      return updater->apply(changes, of_batch);
    BuildOptions options = of_batch;
    options.memory_limit = options_.memory_limit;
    options.sweeps = options_.sweeps;
    Oracle& newest = std::get<Oracle>(way_);
    return newest = rebuild(newest, changes, options);
  }

 private:
  BuildOptions options_;
  LockWord lock_;
  /// Another method has only its newest oracle.
  std::variant<Oracle, pipeline::DefaultUpdater, pipeline::LayeredUpdater> way_;
};

Updater::Updater(const Oracle& oracle, const BuildOptions& options)
    : state_(std::make_unique<State>(oracle, options)) {}
Updater::Updater(Updater&& other) noexcept = default;
Updater& Updater::operator=(Updater&& other) noexcept = default;
Updater::~Updater() = default;

Oracle Updater::apply(std::span<const Edge> changes) {
  return state_->apply(changes, state_->options());
}

Oracle Updater::apply_with(std::span<const Edge> changes, const BuildOptions& options) {
  return state_->apply(changes, options);
}

}  // namespace keyportal
