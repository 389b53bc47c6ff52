// Turns counts of finished vertices into calls of the user's progress callback.
#pragma once

#include <atomic>
#include <cstdint>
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

  void expect(std::uint64_t vertices) { expected_ += vertices; }
  /// Calls back if that makes a hundredth of the whole since the last call.
  void add(std::uint64_t vertices, std::string_view stage);
  /// Calls back, unless another thread is doing so. The fraction stays below 1.
  void report(std::string_view stage);
  void report_done();

 private:
  [[nodiscard]] double fraction() const;

  std::function<void(const Progress&)> callback_;
  std::mutex calling_;
  std::atomic<std::uint64_t> expected_ = 0;
  std::atomic<std::uint64_t> done_ = 0;
  std::atomic<double> reported_ = 0;
};

}  // namespace keyportal::pipeline
