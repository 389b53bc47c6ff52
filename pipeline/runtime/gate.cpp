#include "pipeline/runtime/gate.hpp"

namespace keyportal::pipeline {

void Gate::submit(std::uint64_t estimated_bytes, std::function<void()> start) {
  std::unique_lock lock(mutex_);
  waiting_.push_back({estimated_bytes, std::move(start)});
  start_what_fits(lock);
}

void Gate::release(std::uint64_t estimated_bytes) {
  std::unique_lock lock(mutex_);
  --jobs_in_flight_;
  bytes_in_flight_ -= estimated_bytes;
  start_what_fits(lock);
}

void Gate::start_what_fits(std::unique_lock<std::mutex>& lock) {
  while (!waiting_.empty()) {
    const bool fits = bytes_in_flight_ + waiting_.front().bytes <= budget_.available_bytes();
    if (!fits && jobs_in_flight_ > 0) return;
    const Job job = std::move(waiting_.front());
    waiting_.pop_front();
    ++jobs_in_flight_;
    bytes_in_flight_ += job.bytes;
    lock.unlock();
    job.start();
    lock.lock();
  }
}

}  // namespace keyportal::pipeline
