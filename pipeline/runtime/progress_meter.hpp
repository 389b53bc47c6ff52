// Turns amounts of finished work into calls of the user's progress callback.
#pragma once

#include <atomic>
#include <functional>
#include <keyportal/build.hpp>
#include <mutex>
#include <string_view>

namespace keyportal::pipeline {

/// Any thread may call it.
class ProgressMeter {
 public:
  explicit ProgressMeter(std::function<void(const Progress&)> callback)
      : callback_(std::move(callback)) {}

  /// Adds to the amount that makes the whole build.
  void expect(double amount) { expected_ += amount; }
  /// Calls back if that makes a hundredth of the whole since the last call.
  void add(double amount, std::string_view stage);
  /// Calls back, unless another thread is doing so. The fraction stays below 1.
  void report(std::string_view stage);
  void report_done();

 private:
  [[nodiscard]] double fraction() const;

  std::function<void(const Progress&)> callback_;
  std::mutex calling_;
  std::atomic<double> expected_ = 0;
  std::atomic<double> done_ = 0;
  std::atomic<double> reported_ = 0;
};

}  // namespace keyportal::pipeline
