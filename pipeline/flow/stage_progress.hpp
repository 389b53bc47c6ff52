// How much of a build's progress one phase makes.
#pragma once

#include <cstdint>
#include <string_view>

#include "pipeline/runtime/progress_meter.hpp"

namespace keyportal::pipeline {

/// Tells the meter what the sums of large products count beside the stages, in a graph of this
/// size.
void weigh_sums(ProgressMeter& meter, std::uint64_t vertices);

class StageProgress {
 public:
  /// Tells the meter to expect the stage.
  StageProgress(ProgressMeter& meter, std::string_view stage);

  /// What one reported vertex is worth, where the stage works on `vertices` in all.
  [[nodiscard]] double a_vertex(std::uint64_t vertices) const;
  /// A stage that reports no vertices makes all its progress here.
  void finish() const;

 private:
  ProgressMeter& meter_;
  std::string_view stage_;
  double weight_ = 1;
  unsigned passes_ = 0;
};

}  // namespace keyportal::pipeline
