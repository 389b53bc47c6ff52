// Long work runs on a thread of its own, without the GIL. The calling thread waits, and between
// waits it runs Python's signal handlers and the progress callback.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <stop_token>
#include <string>

#include "apps/python/native/bindings.hpp"

namespace keyportal::python {

/// What the work and the waiting thread share.
class Job {
 public:
  [[nodiscard]] std::stop_token stop() const { return stop_.get_token(); }
  void report(std::string_view stage, double fraction);
  /// A callback for work of one stage, which is a string literal.
  std::function<void(double)> reporter(std::string_view stage);
  /// With this job's stop token and progress.
  BuildOptions watching(BuildOptions options);

  /// `progress` is None or takes a stage and a fraction. If it or a signal handler raises, the work
  /// is stopped. Work that does not stop at once is left behind, so it must own all that it uses.
  static void run(const nb::handle& progress, std::function<void(Job&)> work);
  /// For work so short that signals can wait, and the cost of a thread would show.
  static void run_here(const nb::handle& progress, std::function<void(Job&)> work);

 private:
  void show(const nb::handle& progress);

  std::stop_source stop_;
  std::mutex mutex_;
  std::optional<std::pair<std::string, double>> unshown_;
};

/// Job::run for work that returns a value.
template <typename Work>
auto wait_for(const nb::handle& progress, Work work, decltype(&Job::run) run = Job::run) {
  auto result = std::make_shared<std::optional<std::invoke_result_t<Work, Job&>>>();
  run(progress, [result, work = std::move(work)](Job& job) { result->emplace(work(job)); });
  return std::move(**result);
}

}  // namespace keyportal::python
