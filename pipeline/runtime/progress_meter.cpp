#include "pipeline/runtime/progress_meter.hpp"

#include <algorithm>

namespace keyportal::pipeline {

void ProgressMeter::add(double amount, std::string_view stage) {
  if (!callback_ || amount == 0) return;
  done_ += amount;
  if (fraction() >= reported_ + 0.01) report(stage);
}

void ProgressMeter::report(std::string_view stage) {
  if (!callback_) return;
  const std::unique_lock lock(calling_, std::try_to_lock);
  if (!lock) return;
  reported_ = std::max<double>(reported_, fraction());
  callback_({stage, reported_});
}

void ProgressMeter::report_done() {
  if (callback_) callback_({"done", 1});
}

double ProgressMeter::fraction() const {
  const double expected = expected_;
  return expected == 0 ? 0 : std::min(0.99, done_ / expected);
}

}  // namespace keyportal::pipeline
