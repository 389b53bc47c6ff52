#include "pipeline/flow/stage_progress.hpp"

#include <array>

namespace keyportal::pipeline {
namespace {

struct StageCost {
  std::string_view stage;
  /// Its work in per cent of a default build, midway between a road network and a game map, as
  /// `keyportal build --json` gives it. A stage that is not listed counts 1.
  double weight;
  /// How often it reports each vertex.
  unsigned passes;
};

constexpr std::array<StageCost, 12> stage_costs{{{"subdivide", 45, 1},
                                                 {"restore", 3, 0},
                                                 {"shape", 4, 0},
                                                 {"eliminate", 8, 1},
                                                 {"shortcuts", 6, 1},
                                                 {"sweep", 20, 1},
                                                 {"centres", 6, 3},
                                                 {"key lines", 3, 0},
                                                 {"landmarks", 15, 0},
                                                 {"cover", 50, 0},
                                                 {"clusters", 200, 5},
                                                 {"freeze", 10, 1}}};

}  // namespace

StageProgress::StageProgress(ProgressMeter& meter, std::string_view stage)
    : meter_(meter), stage_(stage) {
  for (const StageCost& cost : stage_costs) {
    if (cost.stage != stage) continue;
    weight_ = cost.weight;
    passes_ = cost.passes;
  }
  meter.expect(weight_);
}

double StageProgress::a_vertex(std::uint64_t vertices) const {
  return passes_ == 0 ? 0 : weight_ / passes_ / (vertices + 1.0);
}

void StageProgress::finish() const {
  if (passes_ == 0) meter_.add(weight_, stage_);
}

}  // namespace keyportal::pipeline
