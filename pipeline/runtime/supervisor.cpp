#include "pipeline/runtime/supervisor.hpp"

#include <ctime>
#include <keyportal/errors.hpp>
#include <new>

namespace keyportal::pipeline {
namespace {

constexpr std::int64_t milliseconds_between_ticks = 50;

/// The coarse clock is several times cheaper to read than steady_clock.
std::int64_t milliseconds() {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return std::int64_t{now.tv_sec} * 1000 + now.tv_nsec / 1'000'000;
}

bool is_cancellation_being_handled() {
  try {
    throw;
  } catch (const Cancelled&) {
    return true;
  } catch (...) {
    return false;
  }
}

}  // namespace

void Supervisor::check() const {
  if (failed_ || stop_.stop_requested() || workers_.caller_cancelled()) throw Cancelled();
}

void Supervisor::tick(std::string_view stage) {
  check();
  const std::int64_t now = milliseconds();
  std::int64_t due = next_tick_;
  if (now < due || !next_tick_.compare_exchange_strong(due, now + milliseconds_between_ticks)) {
    return;
  }
  memory_.check_system();
  progress_.report(stage);
}

void Supervisor::skip_tick() { next_tick_ = milliseconds() + milliseconds_between_ticks; }

void Supervisor::fail() noexcept {
  const std::lock_guard lock(mutex_);
  if (!cause_ && !is_cancellation_being_handled()) cause_ = std::current_exception();
  failed_ = true;
}

void Supervisor::rethrow_failure() {
  if (!failed_) return;
  const std::lock_guard lock(mutex_);
  if (!cause_) throw Cancelled();
  try {
    std::rethrow_exception(cause_);
  } catch (const std::bad_alloc&) {
    throw MemoryLimitError(
        "not enough memory: the system refused more; "
        "try raising the process's limit (ulimit -v), fewer threads or a larger epsilon");
  }
}

}  // namespace keyportal::pipeline
