#include "pipeline/flow/stage_progress.hpp"

#include <array>

namespace keyportal::pipeline {
namespace {

struct StageCost {
  std::string_view stage;
  /// Its work without the large products, in per cent of that of a default build, midway between a
  /// road network and a game map. A stage that is not listed counts 1.
  double weight;
  /// How often it reports each vertex.
  unsigned passes;
};

constexpr std::array<StageCost, 13> stage_costs{{{"junctions", 5, 0},
                                                 {"subdivide", 38, 1},
                                                 {"restore", 3, 0},
                                                 {"shape", 4, 0},
                                                 {"customise", 10, 2},
                                                 {"plan", 4, 1},
                                                 {"fill", 30, 1},
                                                 {"sweep", 20, 2},
                                                 {"centres", 4, 1},
                                                 {"key lines", 1, 0},
                                                 {"landmarks", 8, 0},
                                                 {"cover", 250, 6},
                                                 {"freeze", 2, 0}}};

/// Those 100 per cent take about 5 microseconds for each vertex, as do this many sums.
constexpr double sums_like_a_vertex = 70'000;

}  // namespace

void weigh_sums(ProgressMeter& meter, std::uint64_t vertices) {
  meter.weigh_sums(100 / sums_like_a_vertex / (vertices + 1.0));
}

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
