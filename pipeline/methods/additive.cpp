// The additive oracle (Theorems 3 and 4): each component is a cluster, with one scale whose error
// is a share of its diameter.
#include "pipeline/methods/clusters.hpp"
#include "stages/embed/embed.hpp"
#include "stages/normalise/normalise.hpp"

namespace keyportal::pipeline {
namespace {

using namespace stages;

Covers cover_by_components(const Network& network, Executor& executor) {
  Covers covers;
  covers.push_back(cover_scale({}, network, 0, executor));
  return covers;
}

Requirement of_diameter(const ScaleCover& /*cover*/, const Cluster& cluster) {
  return {.lo = cluster.eccentricity, .additive = true};
}

Oracle freeze_additive(const Graph& graph, const Recipe& recipe, const Partition& parts,
                       const Covers& covers, const Clusters& clusters, Executor& executor) {
  return freeze_clusters(graph, recipe, parts.count(), covers, clusters, nullptr, executor);
}

}  // namespace

Phase<Oracle> additive_oracle(FlowGraph& flow, const Graph& graph, const Recipe& recipe) {
  auto network = flow.phase("normalise", open_network, graph);
  if (recipe.eta) network = flow.phase("embed", embed, take(network));
  const auto parts = flow.phase("components", connected_components, network);
  const auto covers = flow.phase("cover", cover_by_components, network);
  const auto clusters = label_clusters(flow, covers, recipe, of_diameter);
  return flow.phase("freeze", freeze_additive, graph, recipe, parts, covers, clusters);
}

}  // namespace keyportal::pipeline
