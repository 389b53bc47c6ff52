// Decides whether a build goes on: it watches the stop token, failures and the system's memory,
// and keeps the progress callback ticking.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <keyportal/build.hpp>
#include <mutex>
#include <stop_token>
#include <string_view>

#include "pipeline/runtime/memory_budget.hpp"
#include "pipeline/runtime/progress_meter.hpp"
#include "pipeline/runtime/workers.hpp"

namespace keyportal::pipeline {

/// Any thread may call it.
class Supervisor {
 public:
  Supervisor(std::stop_token stop, const Workers& workers, const MemoryBudget& memory,
             ProgressMeter& progress)
      : stop_(std::move(stop)), workers_(workers), memory_(memory), progress_(progress) {}

  /// Throws Cancelled once the build should stop. Takes nanoseconds.
  void check() const;
  /// Like check; and every 50 ms, on one thread, reports progress and looks at the system's memory.
  void tick(std::string_view stage);

  /// The first tick is then due in 50 ms, and not at once.
  void skip_tick();

  /// Stops the build because of the exception being handled.
  void fail() noexcept;
  /// Throws the first exception given to `fail`, if any; a Cancelled only if there is no other.
  void rethrow_failure();

 private:
  std::stop_token stop_;
  const Workers& workers_;
  const MemoryBudget& memory_;
  ProgressMeter& progress_;
  std::atomic<std::int64_t> next_tick_ = 0;
  std::atomic<bool> failed_ = false;
  std::mutex mutex_;
  std::exception_ptr cause_;
};

}  // namespace keyportal::pipeline
