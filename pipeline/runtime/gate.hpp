// Throttles the clusters in flight, so that their working memory fits the budget.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>

#include "pipeline/runtime/memory_budget.hpp"

namespace keyportal::pipeline {

/// Jobs start in the order of submission. Any thread may call it, and none ever waits.
class Gate {
 public:
  explicit Gate(const MemoryBudget& budget) : budget_(budget) {}

  /// Calls `start` once the estimates of all jobs in flight, with this one, fit into what the
  /// budget has left; and in any case when no other job is in flight.
  void submit(std::uint64_t estimated_bytes, std::function<void()> start);
  /// Ends a job, given its estimate, and starts those that now fit.
  void release(std::uint64_t estimated_bytes);

 private:
  struct Job {
    std::uint64_t bytes = 0;
    std::function<void()> start;
  };

  void start_what_fits(std::unique_lock<std::mutex>& lock);

  const MemoryBudget& budget_;
  std::mutex mutex_;
  std::deque<Job> waiting_;
  std::uint64_t jobs_in_flight_ = 0;
  std::uint64_t bytes_in_flight_ = 0;
};

}  // namespace keyportal::pipeline
