#include "pipeline/methods/clusters.hpp"

#include "stages/subdivide/subdivide.hpp"

namespace keyportal::pipeline {
namespace {

using namespace stages;

std::vector<Job> each_cluster(const Covers& covers, const Recipe& /*recipe*/,
                              RequirementOf /*of*/) {
  constexpr std::uint64_t bytes_a_vertex = 2000;
  std::vector<Job> jobs;
  for (const ScaleCover& cover : covers) {
    for (const Cluster& cluster : cover.clusters) {
      jobs.push_back({static_cast<int>(&cover - covers.data()),
                      static_cast<int>(&cluster - cover.clusters.data()), cluster.vertices.size(),
                      bytes_a_vertex * cluster.vertices.size()});
    }
  }
  return jobs;
}

LabelledCluster label(const Job& job, const Covers& covers, const Recipe& recipe,
                      RequirementOf requirement_of, Executor& executor) {
  const ScaleCover& cover = covers[job.scale];
  const Cluster& cluster = cover.clusters[job.cluster];
  const Network& network = cluster.network;
  executor.enter("subdivide");
  const auto separators = recipe.eta ? Separators::shortest_paths : Separators::small_cuts;
  const auto paths = recipe.eta ? BoundaryPaths::capped : BoundaryPaths::any_number;
  Shape shape = make_shape(network, subdivide(network, separators, executor), paths, executor);
  executor.enter("shortcuts");
  const Shortcuts shortcuts = find_shortcuts(
      shape, eliminate(shape, network_metric(network, executor), recipe.epsilon, executor),
      executor);
  Requirement requirement = requirement_of(cover, cluster);
  requirement.epsilon = recipe.epsilon;
  requirement.hi = std::min(cover.scale.hi, shortcuts.diameter_bound);
  requirement.shortest = shortcuts.lengths.shortest;
  requirement.precision = shortcuts.precision;
  requirement.classes = recipe.eta.has_value();
  executor.enter("sweep");
  ScaleRows rows = sweep_scale(shape, shortcuts, narrowest_scale(requirement),
                               recipe.eta ? Reading::by_path : Reading::dense, executor);
  executor.enter("classes");
  std::vector<Segment> segments;
  if (recipe.eta) segments = classify(shape.subdivision, rows, *recipe.eta, executor);
  return {static_cast<std::uint32_t>(job.scale),
          cluster.vertices,
          cluster.home,
          std::move(shape),
          std::move(rows),
          std::move(segments)};
}

}  // namespace

Phase<Clusters> label_clusters(FlowGraph& flow, const Phase<Covers>& covers, const Recipe& recipe,
                               RequirementOf requirement_of) {
  return flow.each("clusters", each_cluster, label, covers, recipe, requirement_of);
}

}  // namespace keyportal::pipeline
