// Gu and Xu's two oracles. Both cover the graph with clusters, all scales at once, and then label
// all clusters at once.
#include "pipeline/methods/methods.hpp"
#include "stages/freeze/covers_index.hpp"
#include "stages/shape/normalise.hpp"
#include "stages/shape/subdivide.hpp"

namespace keyportal::pipeline {
namespace {

using namespace stages;
using Covers = std::vector<ScaleCover>;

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

Covers cover_by_components(const DissectedNetwork& whole, Executor& executor) {
  Covers covers;
  covers.push_back(cover_scale({}, whole, 0, executor));
  return covers;
}

std::vector<Job> each_cluster(const Covers& covers, const Recipe& recipe, Executor& executor) {
  // The shortcuts, or the searches, and two sets of rows on a large mesh.
  constexpr std::uint64_t working_bytes_a_vertex = 2000;
  foresee_tables(covers, recipe, executor);
  std::vector<Job> jobs;
  for (std::size_t scale = 0; scale < covers.size(); ++scale) {
    for (std::size_t cluster = 0; cluster < covers[scale].clusters.size(); ++cluster) {
      const std::uint64_t vertices = covers[scale].clusters[cluster].network.size();
      jobs.push_back({static_cast<int>(scale), static_cast<int>(cluster), vertices,
                      working_bytes_a_vertex * vertices});
    }
  }
  return jobs;
}

/// Takes the cluster out of its cover.
LabelledCluster label_one(const Job& job, Covers&& covers, const Recipe& recipe,
                          Executor& executor) {
  ScaleCover& cover = covers[job.scale];
  return label_cluster(cover, std::move(cover.clusters[job.cluster]), recipe, executor);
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
  const auto clusters = flow.each("clusters", each_cluster, label_one, take(covers), recipe);
  return flow.phase("freeze", freeze_covers, graph, recipe, parts, landmarks, covers, clusters);
}

Phase<Oracle> additive_oracle(FlowGraph& flow, const Graph& graph, const Recipe& recipe) {
  const auto network = flow.phase("normalise", open_network, graph);
  const auto parts = flow.phase("components", connected_components, network);
  const auto subdivision = flow.phase("subdivide", subdivide, network, Separators::small_cuts);
  const auto whole = flow.phase("normalise", number_by_position, network, take(subdivision));
  const auto covers = flow.phase("cover", cover_by_components, whole);
  const auto clusters = flow.each("clusters", each_cluster, label_one, take(covers), recipe);
  return flow.phase("freeze", freeze_covers, graph, recipe, parts, Landmarks(), covers, clusters);
}

}  // namespace keyportal::pipeline
