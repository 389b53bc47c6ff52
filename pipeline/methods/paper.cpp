// Gu and Xu's oracle (Theorems 1 and 2): a cover for each scale, an additive oracle with classes
// and key lines for each cluster, and landmarks as the rough oracle. All scales are covered at
// once, and then all their clusters are labelled at once.
#include "pipeline/methods/clusters.hpp"
#include "stages/shape/normalise.hpp"
#include "stages/shape/subdivide.hpp"

namespace keyportal::pipeline {
namespace {

using namespace stages;

std::vector<Job> each_cover(const std::vector<CoverScale>& scales, const DissectedNetwork& whole,
                            double /*epsilon*/, Executor& /*executor*/) {
  // A contracted copy, and one more for each round of rings and its search.
  const std::uint64_t bytes = 8 * whole.network.bytes();
  std::vector<Job> jobs(scales.size(), {.vertices = whole.network.size(), .bytes = bytes});
  for (std::size_t scale = 0; scale < jobs.size(); ++scale) jobs[scale].scale = scale;
  return jobs;
}

ScaleCover cover_one(const Job& job, const std::vector<CoverScale>& scales,
                     const DissectedNetwork& whole, double epsilon, Executor& executor) {
  return cover_scale(scales[job.scale], whole, epsilon, executor);
}

Requirement share_of_scale(const ScaleCover& cover, const DissectedCluster& /*cluster*/) {
  return {.lo = cover.scale.lo};
}

}  // namespace

Phase<Oracle> paper_oracle(FlowGraph& flow, const Graph& graph, const Recipe& recipe) {
  const auto network = flow.phase("normalise", open_network, graph);
  const auto parts = flow.phase("components", connected_components, network);
  const auto landmarks = flow.phase("landmarks", find_landmarks, network, parts);
  const auto scales = flow.phase("scales", cover_scales, network, landmarks, recipe.epsilon);
  const auto subdivision = flow.phase("subdivide", subdivide_for_portals, network, recipe.epsilon);
  const auto whole = flow.phase("normalise", number_by_position, network, take(subdivision));
  const auto covers = flow.each("cover", each_cover, cover_one, scales, whole, recipe.epsilon);
  const auto clusters =
      label_clusters(flow, covers, {share_of_scale, recipe.epsilon, recipe.eta, recipe.sweeps});
  return flow.phase("freeze", freeze_covers, graph, recipe, parts, landmarks, covers, clusters);
}

}  // namespace keyportal::pipeline
