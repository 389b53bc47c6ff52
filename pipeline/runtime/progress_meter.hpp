// Turns amounts of finished work into calls of the user's progress callback.
#pragma once

#include <atomic>
#include <functional>
#include <keyportal/build.hpp>
#include <mutex>
#include <string_view>

#include "stages/support/executor.hpp"

namespace keyportal::pipeline {

/// Any thread may call it. Where the whole turns out larger or smaller than expected, the fraction
/// stays where it is, and what is left is spread over the rest of the way.
class ProgressMeter {
 public:
  explicit ProgressMeter(std::function<void(const Progress&)> callback)
      : callback_(std::move(callback)) {}

  /// Adds to the amount that makes the whole build.
  void expect(double amount);
  /// Before the build starts. Sums count only as far as a workload has announced them.
  void weigh_sums(double amount_a_sum) { amount_a_sum_ = amount_a_sum; }
  void expect(const stages::Workload& workload);

  /// These call back if they make a hundredth of the whole since the last call.
  void add(double amount, std::string_view stage);
  void add_vertices(double amount, std::string_view stage) {
    add(amount / share_of_vertices_, stage);
  }
  void add_sums(double sums, std::string_view stage);
  /// Calls back, unless another thread is doing so. The fraction stays below 1.
  void report(std::string_view stage);
  void report_done();

 private:
  struct Amounts {
    double plain = 0;
    double of_sums = 0;
  };

  /// These three need `counting_`.
  [[nodiscard]] double done() const;
  [[nodiscard]] double fraction() const;
  void revise(const Amounts& expected);

  void add(const Amounts& amounts, std::string_view stage);

  std::function<void(const Progress&)> callback_;
  double amount_a_sum_ = 0;
  std::atomic<double> share_of_vertices_ = 1;
  std::mutex calling_;
  std::mutex counting_;
  Amounts expected_;
  Amounts done_;
  /// When the whole was last revised.
  double done_then_ = 0;
  double fraction_then_ = 0;
  double reported_ = 0;
};

}  // namespace keyportal::pipeline
