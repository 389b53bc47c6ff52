#include <keyportal/updater.hpp>
#include <mutex>

namespace keyportal {

class Updater::State {
 public:
  State(Oracle oracle, BuildOptions given)
      : options(std::move(given)), newest_(std::move(oracle)) {}

  Oracle apply(std::span<const Edge> changes, const BuildOptions& of_batch) {
    const std::lock_guard lock(mutex_);
    return newest_ = rebuild(newest_, changes, of_batch);
  }

  const BuildOptions options;

 private:
  std::mutex mutex_;
  Oracle newest_;
};

Updater::Updater(const Oracle& oracle, const BuildOptions& options)
    : state_(std::make_unique<State>(oracle, options)) {}
Updater::Updater(Updater&& other) noexcept = default;
Updater& Updater::operator=(Updater&& other) noexcept = default;
Updater::~Updater() = default;

Oracle Updater::apply(std::span<const Edge> changes) {
  return state_->apply(changes, state_->options);
}

Oracle Updater::apply_with(std::span<const Edge> changes, const BuildOptions& options) {
  return state_->apply(changes, options);
}

}  // namespace keyportal
