// The nodes and edges of a FlowGraph, on oneTBB, without the types of their values.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "pipeline/runtime/task_label.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::pipeline {

class Run;

/// One of the many tasks of a phase: a scale, or a cluster of one.
struct Job {
  /// A string literal.
  std::string_view stage;
  int scale = -1;
  int cluster = -1;
  std::uint64_t vertices = 0;
  /// A generous guess at what it holds at its peak. It waits until that fits.
  std::uint64_t bytes = 0;
  /// Returns further jobs of the phase, which start as soon as this one has ended.
  std::function<std::vector<Job>(stages::Executor&)> body{};
};

class Scheduler {
 public:
  using Node = std::size_t;

  /// The first phases follow the task `before`, if there is one.
  Scheduler(Run& run, std::uint64_t vertices, std::optional<TaskId> before);
  ~Scheduler();

  /// A phase is done when its body and all jobs are. The body is then destroyed with all that it
  /// holds, while later phases go on.
  Node add(std::string_view stage, std::span<const Node> after, decltype(Job::body) body);
  void run();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace keyportal::pipeline
