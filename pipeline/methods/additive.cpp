// The additive oracle (Theorems 3 and 4): each component is a cluster, with one scale whose error
// is a share of its diameter.
#include "pipeline/methods/clusters.hpp"
#include "stages/shape/normalise.hpp"
#include "stages/shape/subdivide.hpp"

namespace keyportal::pipeline {
namespace {

using namespace stages;

Covers cover_by_components(const DissectedNetwork& whole, Executor& executor) {
  Covers covers;
  covers.push_back(cover_scale({}, whole, 0, executor));
  return covers;
}

Requirement share_of_diameter(const ScaleCover& /*cover*/, const DissectedCluster& cluster) {
  return {.lo = cluster.eccentricity, .additive = true};
}

}  // namespace

Phase<Oracle> additive_oracle(FlowGraph& flow, const Graph& graph, const Recipe& recipe) {
  const auto network = flow.phase("normalise", open_network, graph);
  const auto parts = flow.phase("components", connected_components, network);
  const auto subdivision = flow.phase("subdivide", subdivide, network, Separators::small_cuts);
  const auto whole = flow.phase("normalise", number_by_position, network, take(subdivision));
  const auto covers = flow.phase("cover", cover_by_components, whole);
  const auto clusters =
      label_clusters(flow, covers, {share_of_diameter, recipe.epsilon, recipe.eta, recipe.sweeps});
  return flow.phase("freeze", freeze_covers, graph, recipe, parts, Landmarks(), covers, clusters);
}

}  // namespace keyportal::pipeline
