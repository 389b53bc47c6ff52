// New lengths in time that follows the change. Link keyportal::keyportal.
#pragma once

#include <keyportal/build.hpp>
#include <memory>
#include <span>

namespace keyportal {

/// Takes batch after batch of new lengths, and gives an ordinary oracle after each. It keeps what a
/// rebuild throws away, and computes again only what a batch reaches. An oracle of another method
/// than the default is rebuilt each time. Any thread may call it; batches then take turns.
class Updater {
 public:
  /// Takes as long as a few rebuilds. The options are as for `rebuild`, and hold for every
  /// batch too. The memory limit covers all that the updater holds, with its newest oracle.
  explicit Updater(const Oracle& oracle, const BuildOptions& options = {});
  Updater(Updater&& other) noexcept;
  Updater& operator=(Updater&& other) noexcept;
  ~Updater();

  /// The oracle with these changes on top of all earlier ones. They are as for `rebuild`, and so
  /// are the errors, after which all is as it was before the call.
  Oracle apply(std::span<const Edge> changes);
  /// The same with other threads, progress callback, stop token and report for this batch alone.
  Oracle apply_with(std::span<const Edge> changes, const BuildOptions& options);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace keyportal
