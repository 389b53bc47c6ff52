// Runs one task's parallel loops on TBB, and logs the strands between its forks and joins.
#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "pipeline/runtime/memory_budget.hpp"
#include "pipeline/runtime/progress_meter.hpp"
#include "pipeline/runtime/supervisor.hpp"
#include "pipeline/runtime/task_log.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::pipeline {

/// The working memory of each thread that takes part in a build.
class ThreadScratch {
 public:
  explicit ThreadScratch(stages::Account& account);
  ~ThreadScratch();

  stages::Scratch& of_this_thread();

 private:
  struct Stacks;
  std::unique_ptr<Stacks> stacks_;
};

/// What all tasks of a build share.
struct Services {
  MemoryBudget& memory;
  ProgressMeter& progress;
  Supervisor& supervisor;
  TaskLog& log;
  ThreadScratch& scratch;
  /// By stages::SweptBy.
  std::array<std::atomic<std::uint64_t>, 2>& swept_nodes;
  /// With one, no loop meets TBB.
  unsigned threads;
};

class TaskExecutor final : public stages::Executor {
 public:
  /// Begins the first strand. `dependencies` must outlive it.
  TaskExecutor(const Services& services, const TaskLabel& label,
               std::span<const TaskId> dependencies);

  /// Items start in the order of their numbers, so put the largest first.
  void for_each(std::size_t count, const Body& body) override;
  void enter(std::string_view stage, int level) override;
  void enter_scale(int scale, std::size_t scales) override;
  void advance(std::size_t vertices) override;
  void advance_sums(double sums) override;
  void expect(const stages::Workload& workload) override { services_.progress.expect(workload); }
  void count_sweep(stages::SweptBy kind, std::size_t nodes) override {
    services_.swept_nodes[static_cast<std::size_t>(kind)] += nodes;
  }
  stages::Account& memory() override { return services_.memory; }
  stages::Scratch& scratch() override { return scratch_; }

  /// Ends the strand in progress; the task's last one stands for the whole task.
  TaskId end_strand();

 private:
  void begin_strand(std::vector<TaskId> dependencies);
  void hand_in_progress();

  const Services& services_;
  stages::Scratch& scratch_;
  TaskLabel label_;
  std::span<const TaskId> dependencies_;
  std::vector<TaskId> joined_;
  double start_;
  std::size_t unreported_ = 0;
};

}  // namespace keyportal::pipeline
