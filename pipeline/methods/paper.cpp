// Gu and Xu's two oracles. Both cover the graph with clusters, all scales at once, and label
// each cluster as soon as its scale is covered.
#include "pipeline/methods/methods.hpp"
#include "stages/freeze/covers_index.hpp"
#include "stages/shape/normalise.hpp"
#include "stages/shape/subdivide.hpp"

namespace keyportal::pipeline {
namespace {

using namespace stages;
using Scales = std::vector<LabelledScale>;

/// Covers one scale, and returns a job for each of its clusters.
std::vector<Job> cover_one(int number, const CoverScale& scale, const DissectedNetwork& whole,
                           const Recipe& recipe, LabelledScale& result, Executor& executor) {
  // The shortcuts, or the searches, and two sets of rows on a large mesh.
  constexpr std::uint64_t working_bytes_a_vertex = 2000;
  ScaleCover& cover = result.cover = cover_scale(scale, whole, recipe.epsilon, executor);
  foresee_tables(cover, whole.subdivision, recipe, executor);
  result.clusters.resize(cover.clusters.size());
  std::vector<Job> jobs;
  jobs.reserve(cover.clusters.size());
  for (int i = 0; i < std::ssize(cover.clusters); ++i) {
    const std::uint64_t vertices = cover.clusters[i].network.size();
    jobs.push_back(
        {"clusters", number, i, vertices, working_bytes_a_vertex * vertices, [&, i](Executor& own) {
           result.clusters[i] = label_cluster(cover, std::move(cover.clusters[i]), recipe, own);
           return std::vector<Job>();
         }});
  }
  return jobs;
}

std::vector<Job> cover_each(Scales& results, const std::vector<CoverScale>& scales,
                            const DissectedNetwork& whole, const Recipe& recipe,
                            Executor& /*executor*/) {
  results.resize(scales.size());
  std::vector<Job> jobs;
  // The top scale has the largest cluster, and so goes first.
  for (int i = std::ssize(scales) - 1; i >= 0; --i) {
    // A contracted copy, and one more for each round of rings and its search.
    jobs.push_back(
        {"cover", i, -1, whole.network.size(), 8 * whole.network.bytes(), [&, i](Executor& own) {
           return cover_one(i, scales[i], whole, recipe, results[i], own);
         }});
  }
  return jobs;
}

}  // namespace

Phase<IndexImage> paper_index(FlowGraph& flow, const Graph& graph, const Recipe& recipe) {
  const auto network = flow.phase("normalise", open_network, graph);
  const auto parts = flow.phase("components", connected_components, network);
  const auto far_end = flow.phase("landmarks", find_far_end, network, parts);
  const auto landmarks = flow.phase("landmarks", find_landmarks, network, parts, far_end);
  const auto scales = flow.phase("scales", cover_scales, network, far_end, recipe.epsilon);
  const auto subdivision = flow.phase("subdivide", subdivide_for_portals, network, recipe.epsilon);
  const auto whole = flow.phase("normalise", number_by_position, network, take(subdivision));
  const auto labelled = flow.jobs<Scales>("cover", cover_each, scales, whole, recipe);
  return flow.phase("freeze", freeze_covers, recipe.epsilon, parts, landmarks, labelled);
}

Phase<IndexImage> additive_index(FlowGraph& flow, const Graph& graph, const Recipe& recipe) {
  const auto network = flow.phase("normalise", open_network, graph);
  const auto parts = flow.phase("components", connected_components, network);
  const auto subdivision = flow.phase("subdivide", subdivide, network, Separators::small_cuts);
  const auto whole = flow.phase("normalise", number_by_position, network, take(subdivision));
  const auto labelled =
      flow.jobs<Scales>("cover", cover_each, std::vector<CoverScale>(1), whole, recipe);
  return flow.phase("freeze", freeze_covers, recipe.epsilon, parts, Landmarks(), labelled);
}

}  // namespace keyportal::pipeline
