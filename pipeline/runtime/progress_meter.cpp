#include "pipeline/runtime/progress_meter.hpp"

#include <algorithm>

namespace keyportal::pipeline {

void ProgressMeter::expect(double amount) {
  const std::lock_guard lock(counting_);
  revise({expected_.plain + amount, expected_.of_sums});
}

void ProgressMeter::expect(const stages::Workload& workload) {
  if (workload.share_of_vertices) share_of_vertices_ = *workload.share_of_vertices;
  const std::lock_guard lock(counting_);
  revise({expected_.plain, workload.sums * amount_a_sum_});
}

void ProgressMeter::revise(const Amounts& expected) {
  fraction_then_ = fraction();
  expected_ = expected;
  done_then_ = done();
}

void ProgressMeter::add(double amount, std::string_view stage) { add(Amounts{amount, 0}, stage); }

void ProgressMeter::add_sums(double sums, std::string_view stage) {
  add(Amounts{0, sums * amount_a_sum_}, stage);
}

void ProgressMeter::add(const Amounts& amounts, std::string_view stage) {
  if (!callback_ || amounts.plain + amounts.of_sums == 0) return;
  std::unique_lock lock(counting_);
  done_ = {done_.plain + amounts.plain, done_.of_sums + amounts.of_sums};
  if (fraction() < reported_ + 0.01) return;
  lock.unlock();
  report(stage);
}

void ProgressMeter::report(std::string_view stage) {
  if (!callback_) return;
  const std::unique_lock calling(calling_, std::try_to_lock);
  if (!calling) return;
  std::unique_lock lock(counting_);
  const double now = reported_ = std::max(reported_, fraction());
  lock.unlock();
  callback_({stage, now});
}

void ProgressMeter::report_done() {
  if (callback_) callback_({"done", 1});
}

double ProgressMeter::done() const {
  return done_.plain + std::min(done_.of_sums, expected_.of_sums);
}

double ProgressMeter::fraction() const {
  const double left_then = expected_.plain + expected_.of_sums - done_then_;
  if (left_then <= 0) return fraction_then_;
  return std::min(0.99, fraction_then_ + (1 - fraction_then_) * (done() - done_then_) / left_then);
}

}  // namespace keyportal::pipeline
