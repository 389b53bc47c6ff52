// Gu and Xu's oracle (Theorems 1 and 2): a cover for each scale, an additive oracle with classes
// and key portals for each cluster, and a rough oracle that picks the scale.
#include "pipeline/methods/clusters.hpp"
#include "stages/embed/embed.hpp"
#include "stages/normalise/normalise.hpp"
#include "stages/subdivide/subdivide.hpp"

namespace keyportal::pipeline {
namespace {

using namespace stages;

struct RoughOracle {
  Shape shape;
  Connections connections;
};

std::optional<RoughOracle> rough_oracle(const Network& network,
                                        const std::vector<CoverScale>& scales, Executor& executor) {
  if (scales.size() == 1) return std::nullopt;
  // A little short of index::rough_stretch, for rounding.
  constexpr double epsilon = 0.99 * (index::rough_stretch - 1);
  Shape shape = make_shape(network, subdivide(network, Separators::shortest_paths, executor),
                           BoundaryPaths::capped, executor);
  const Shortcuts shortcuts = find_shortcuts(
      shape, eliminate(shape, network_metric(network, executor), epsilon, executor), executor);
  Connections connections = connect(shape, shortcuts, epsilon, executor);
  return RoughOracle{std::move(shape), std::move(connections)};
}

std::vector<Job> each_cover(const std::vector<CoverScale>& scales, const Network& network,
                            double /*epsilon*/) {
  constexpr std::uint64_t bytes_a_vertex = 600;
  std::vector<Job> jobs(scales.size(), {0, -1, network.size(), bytes_a_vertex * network.size()});
  for (std::size_t scale = 0; scale < jobs.size(); ++scale) jobs[scale].scale = scale;
  return jobs;
}

ScaleCover cover_one(const Job& job, const std::vector<CoverScale>& scales, const Network& network,
                     double epsilon, Executor& executor) {
  return cover_scale(scales[job.scale], network, epsilon, executor);
}

Requirement of_scale(const ScaleCover& cover, const Cluster& /*cluster*/) {
  return {.lo = cover.scale.lo, .correction = cover.correction};
}

Oracle freeze_paper(const Graph& graph, const Recipe& recipe, const Partition& parts,
                    const Covers& covers, const Clusters& clusters,
                    const std::optional<RoughOracle>& rough, Executor& executor) {
  if (!rough)
    return freeze_clusters(graph, recipe, parts.count(), covers, clusters, nullptr, executor);
  const ThorupLabelling labels{rough->shape, rough->connections, parts};
  return freeze_clusters(graph, recipe, parts.count(), covers, clusters, &labels, executor);
}

}  // namespace

Phase<Oracle> paper_oracle(FlowGraph& flow, const Graph& graph, const Recipe& recipe) {
  const auto open = flow.phase("normalise", open_network, graph);
  const auto network = flow.phase("embed", embed, take(open));
  const auto parts = flow.phase("components", connected_components, network);
  const auto scales = flow.phase("scales", cover_scales, network, recipe.epsilon);
  const auto rough = flow.phase("rough oracle", rough_oracle, network, scales);
  const auto covers = flow.each("cover", each_cover, cover_one, scales, network, recipe.epsilon);
  const auto clusters = label_clusters(flow, covers, recipe, of_scale);
  return flow.phase("freeze", freeze_paper, graph, recipe, parts, covers, clusters, rough);
}

}  // namespace keyportal::pipeline
