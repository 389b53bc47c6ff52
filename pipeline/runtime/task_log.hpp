// Records every strand of a build with its dependencies, and sums them up as work and span.
#pragma once

#include <atomic>
#include <chrono>
#include <keyportal/build.hpp>
#include <memory>
#include <span>
#include <vector>

#include "pipeline/runtime/task_label.hpp"
#include "stages/support/account.hpp"

namespace keyportal::pipeline {

/// Fills in the times of the build and of the whole, the stages and the tasks. `tasks` has "start"
/// first, and then each strand after all that it depends on. The serial time before the first
/// strand goes to "start", and that after the last to a further task, "finish".
void summarise_tasks(std::vector<TaskRecord> tasks, double seconds, unsigned threads,
                     BuildReport& report);

class TaskLog {
 public:
  /// A log that is not `wanted` costs nothing and keeps nothing.
  TaskLog(bool wanted, stages::Account& account);
  ~TaskLog();

  /// Seconds since the log was made.
  [[nodiscard]] double now() const;
  /// Adds what the calling thread did from `start` until now. Any thread may call it.
  TaskId add(const TaskLabel& label, double start, std::span<const TaskId> dependencies);

  /// Calls summarise_tasks with all that was added, as of now.
  void summarise(unsigned threads, BuildReport& report) &&;

 private:
  struct Strands;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  stages::Account& account_;
  std::atomic<std::uint64_t> charged_ = 0;
  std::unique_ptr<Strands> strands_;
};

}  // namespace keyportal::pipeline
