// One build at run time: its threads, memory, progress, cancelling and trace.
//
//   Run run(options);
//   run.execute([&] { /* make a flow graph whose nodes call run.task, and wait for it */ });
//   run.finish();
#pragma once

#include <cstdint>
#include <functional>
#include <keyportal/build.hpp>
#include <optional>
#include <span>

#include "pipeline/runtime/task_executor.hpp"

namespace keyportal::pipeline {

class Run {
 public:
  /// The work is worth `useful_threads` at most. Tests pass mock limits.
  explicit Run(const BuildOptions& options, std::uint64_t useful_threads = UINT64_MAX,
               const SystemLimits& limits = SystemLimits());
  /// One of many runs on a budget that lasts, most of which are over in microseconds. So it asks
  /// the system nothing and keeps to the calling thread, until it is widened. `options` must
  /// outlive it.
  Run(const BuildOptions& options, MemoryBudget& memory);

  /// Whether this many useful threads could be twice those at work, and the options allow more.
  [[nodiscard]] bool gains_by(std::uint64_t useful_threads) const;
  /// Takes them if so. Not within `execute`.
  void widen(std::uint64_t useful_threads);

  /// Runs `body` in the build's arena. An exception that leaves any task stops all the others, and
  /// the first is rethrown here. A flow graph that the caller's TBB group cancels returns from
  /// wait_for_all with nodes undone, so use its results only after this has returned.
  void execute(const std::function<void()>& body);
  /// Within `execute`: runs `body` now, as a task that needed `dependencies` done.
  TaskId task(const TaskLabel& label, std::span<const TaskId> dependencies,
              const std::function<void(stages::Executor&)>& body);
  /// Within `execute`: returns step(executor), as a task that follows the last of its kind.
  template <class Step>
  std::invoke_result_t<Step, stages::Executor&> in_turn(std::string_view stage, const Step& step) {
    std::optional<std::invoke_result_t<Step, stages::Executor&>> result;
    const auto before = last_in_turn_ ? std::vector{*last_in_turn_} : std::vector<TaskId>();
    last_in_turn_ =
        task({stage}, before, [&](stages::Executor& executor) { result = step(executor); });
    return std::move(result).value();
  }
  [[nodiscard]] std::optional<TaskId> last_in_turn() const { return last_in_turn_; }

  /// Fills in the caller's report, and reports the fraction 1.
  void finish();

  [[nodiscard]] ProgressMeter& progress() { return progress_; }
  [[nodiscard]] MemoryBudget& memory() { return memory_; }
  [[nodiscard]] std::uint64_t available_bytes() const { return memory_.available_bytes(); }
  [[nodiscard]] bool parallel() const { return workers_.count() > 1; }

 private:
  BuildReport* report_;
  /// Null unless the run may widen further.
  const BuildOptions* widening_ = nullptr;
  std::optional<MemoryBudget> own_memory_;
  MemoryBudget& memory_;
  TaskLog log_;
  Workers workers_;
  ProgressMeter progress_;
  Supervisor supervisor_;
  ThreadScratch scratch_{memory_};
  std::array<std::atomic<std::uint64_t>, 2> swept_nodes_{};
  Services services_{memory_,  progress_,    supervisor_,     log_,
                     scratch_, swept_nodes_, workers_.count()};
  std::optional<TaskId> last_in_turn_;
};

}  // namespace keyportal::pipeline
