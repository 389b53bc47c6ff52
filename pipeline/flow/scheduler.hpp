// The nodes and edges of a FlowGraph, on oneTBB, without the types of their values.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "stages/support/executor.hpp"

namespace keyportal::pipeline {

class Run;

/// One of the many tasks of a phase: a scale, or a cluster of one.
struct Job {
  int scale = -1;
  int cluster = -1;
  std::uint64_t vertices = 0;
  /// A generous guess at what it holds at its peak. It waits until that fits.
  std::uint64_t bytes = 0;
};

class Scheduler {
 public:
  using Node = std::size_t;
  using JobBody = std::function<void(std::size_t number, const Job& job, stages::Executor&)>;

  Scheduler(Run& run, std::uint64_t vertices);
  ~Scheduler();

  /// A function is destroyed, with all that it holds, as soon as its node is done.
  Node add(std::string_view stage, const std::vector<Node>& after,
           std::function<void(stages::Executor&)> body);
  Node add_each(std::string_view stage, const std::vector<Node>& after,
                std::function<std::vector<Job>(stages::Executor&)> list, JobBody body);
  void run();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace keyportal::pipeline
