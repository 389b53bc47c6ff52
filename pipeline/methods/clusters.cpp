// A cluster gets the paper's additive oracle: portals, a sweep on X * B(X), and with an eta classes
// and key lines.
#include "pipeline/methods/clusters.hpp"

#include <fmt/core.h>

#include "stages/cover/sweep_cost.hpp"
#include "stages/cover/table_size.hpp"

namespace keyportal::pipeline {
namespace {

using namespace stages;

/// The shortcuts, or the searches, and two sets of rows on a large mesh.
constexpr std::uint64_t working_bytes_a_vertex = 2000;

Requirement requirement_of(const ScaleCover& cover, const DissectedCluster& cluster,
                           const LengthRange& lengths, const ClusterRecipe& recipe) {
  Requirement requirement = recipe.requirement(cover, cluster);
  requirement.epsilon = recipe.epsilon;
  requirement.hi = std::min(cover.scale.hi, 2.001 * cluster.eccentricity);
  requirement.shortest = lengths.shortest;
  requirement.correction = cover.correction;
  requirement.key_lines = recipe.eta.has_value();
  return requirement;
}

/// Refuses tables that cannot fit, before any cluster is swept.
void foresee_tables(const Covers& covers, const ClusterRecipe& recipe, unsigned eta,
                    Executor& executor) {
  TableForecast all;
  for (const ScaleCover& cover : covers) {
    for (const DissectedCluster& cluster : cover.clusters) {
      const LengthRange lengths = network_metric(cluster.network, executor).range;
      const Scale scale = narrowest_scale(requirement_of(cover, cluster, lengths, recipe));
      const TableForecast own = forecast_tables(cluster, scale, recipe.epsilon, eta);
      all = {all.bytes + std::min(own.bytes, UINT64_MAX / 2 - all.bytes),
             std::max(all.eta_without_tables, own.eta_without_tables)};
    }
  }
  executor.memory().foresee(
      all.bytes, "the key portal tables",
      fmt::format("eta {}, which needs none, or a larger epsilon", all.eta_without_tables));
}

std::vector<Job> each_cluster(const Covers& covers, const ClusterRecipe& recipe,
                              Executor& executor) {
  if (recipe.eta) foresee_tables(covers, recipe, *recipe.eta, executor);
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

ScaleRows by_products(const Shape& shape, Metric metric, Requirement requirement, Density density,
                      Executor& executor) {
  const Customisation shortcuts =
      customise(shape, std::move(metric), requirement.epsilon, executor);
  requirement.hi = std::min(requirement.hi, shortcuts.diameter_bound);
  requirement.precision = shortcuts.precision;
  executor.enter("sweep");
  return sweep_scale(shape, shortcuts, narrowest_scale(requirement), density, executor);
}

ScaleRows by_dijkstra(const Shape& shape, const Network& network, const LengthRange& lengths,
                      Requirement requirement, Density density, Executor& executor) {
  requirement.precision = search_precision(requirement.epsilon, requirement.hi,
                                           most_edges_of_a_search(shape), lengths, network.size());
  requirement.detours_in_shortcuts = true;
  executor.enter("sweep");
  return sweep_scale(shape, Searches{network, requirement.precision}, narrowest_scale(requirement),
                     density, executor);
}

LabelledCluster label(const Job& job, Covers&& covers, const ClusterRecipe& recipe,
                      Executor& executor) {
  const ScaleCover& cover = covers[job.scale];
  DissectedCluster cluster = std::move(covers[job.scale].clusters[job.cluster]);
  executor.enter("shape");
  Shape shape = make_shape(cluster.network, std::move(cluster.subdivision),
                           BoundaryPaths::any_number, executor);
  Metric metric = network_metric(cluster.network, executor);
  const Requirement requirement = requirement_of(cover, cluster, metric.range, recipe);
  const Density density = cover.scale.hi < cluster.eccentricity ? Density::sparse : Density::dense;
  const bool dijkstra =
      recipe.sweeps == Sweeps::automatic
          ? recipe.eta && dijkstra_is_cheaper(shape, cluster.network, narrowest_scale(requirement))
          : recipe.sweeps == Sweeps::dijkstra;
  ScaleRows rows =
      dijkstra ? by_dijkstra(shape, cluster.network, metric.range, requirement, density, executor)
               : by_products(shape, std::move(metric), requirement, density, executor);
  executor.enter("key lines");
  KeyLines key_lines =
      recipe.eta ? bounding_key_lines(shape, rows, *recipe.eta, executor) : KeyLines();
  rows.fine.reset();
  Charge charge(executor.memory(),
                sizeof(LabelledCluster) + sizeof(Pool) + 8 * heap_block_bytes +
                    shape.subdivision.bytes() + sizeof(NodeRows) * rows.of_node.size(),
                "the clusters");
  return {std::move(shape.subdivision), std::move(shape.node_map), std::move(rows),
          std::move(key_lines), std::move(charge)};
}

}  // namespace

Phase<Clusters> label_clusters(FlowGraph& flow, const Phase<Covers>& covers,
                               const ClusterRecipe& recipe) {
  return flow.each("clusters", each_cluster, label, take(covers), recipe);
}

}  // namespace keyportal::pipeline
