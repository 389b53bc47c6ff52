// The best of the answers from one source, within some limits.
#pragma once

#include <algorithm>
#include <keyportal/nearby.hpp>
#include <vector>

namespace keyportal {

class BestMatches {
 public:
  /// Throws UsageError for a radius below 0.
  explicit BestMatches(const NearbyLimits& limits);

  /// No answer above this can be among the best.
  [[nodiscard]] double bound() const { return bound_; }
  /// How many more matches it takes to reach the count.
  [[nodiscard]] std::size_t missing() const { return count_ - std::min(count_, matches_.size()); }

  void offer(std::size_t target, double answer) {
    if (!(answer <= bound_)) return;
    matches_.push_back({target, answer});
    if (matches_.size() / 2 > count_) tighten();
  }

  /// Keeps only the best, and lowers the bound to the worst of these once there are enough.
  void tighten();

  std::vector<Match> sorted() &&;

 private:
  std::size_t count_;
  double bound_;
  std::vector<Match> matches_;
};

}  // namespace keyportal
