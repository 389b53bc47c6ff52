#include "stages/cover/cluster_labels.hpp"

#include <fmt/core.h>

#include <mutex>

#include "stages/cover/forecast.hpp"

namespace keyportal::stages {
namespace {

/// The additive method allows a share of the cluster's diameter, and the other one of the scale.
Requirement cluster_requirement(const ScaleCover& cover, const DissectedCluster& cluster,
                                const LengthRange& lengths, const Recipe& recipe) {
  const bool additive = recipe.method == Method::additive;
  return {.epsilon = recipe.epsilon,
          .lo = additive ? cluster.eccentricity : cover.scale.lo,
          .hi = std::min(cover.scale.hi, 2.001 * cluster.eccentricity),
          .shortest = lengths.shortest,
          .correction = cover.correction,
          .additive = additive,
          .key_lines = recipe.eta.has_value()};
}

/// What the key lines of a swept cluster are made from.
struct ForKeyLines {
  TableGoal goal{};
  /// The rows again, where their own entries of one byte are too coarse.
  std::optional<StoredRows> finer{};
};

/// Sets the plan and the rows. `Source` is Products or Searches.
template <class Source>
ForKeyLines plan_and_fill(const Source& source, const Requirement& requirement, Density density,
                          const Recipe& recipe, LabelledCluster& result, Executor& executor) {
  const Shape& shape = source.shape;
  executor.enter("portals");
  const ScalePlan& plan = result.plan =
      plan_scale(source, narrowest_scale(requirement), density, executor);
  ForKeyLines wanted;
  if (recipe.eta) wanted.goal = tables_within_eta(shape, plan, *recipe.eta, executor);
  executor.enter("sweep");
  result.rows = StoredRows(plan, executor);
  Destination destination = result.rows.keep(shape.subdivision, plan, plan.scale.encoder, executor);
  if (plan.scale.key_lines && plan.scale.encoder.entry_bytes == 1 &&
      !wanted.goal.candidates.empty()) {
    destination = [own = std::move(destination),
                   finer = wanted.finer.emplace(plan, executor)
                               .keep(shape.subdivision, plan, plan.scale.key_lines->encoder,
                                     executor)](const SweptNode& swept) {
      own(swept);
      finer(swept);
    };
  }
  fill(source, plan, every_node, std::move(destination), executor);
  result.plan.row_blocks[forward] = std::move(result.rows.blocks);
  return wanted;
}

}  // namespace

void foresee_tables(const ScaleCover& cover, const Subdivision& whole, const Recipe& recipe,
                    Executor& executor) {
  if (!recipe.eta) return;
  std::uint64_t bytes = 0;
  std::uint32_t entry_bytes = 1;
  std::mutex adding;
  for_clusters(executor, cover.clusters, [&](std::size_t i, Executor& inner) {
    const DissectedCluster& cluster = cover.clusters[i];
    const LengthRange lengths = network_metric(cluster.network, inner).range;
    const Scale scale = narrowest_scale(cluster_requirement(cover, cluster, lengths, recipe));
    const std::uint64_t own = forecast_tables(cluster, scale, recipe.epsilon, *recipe.eta);
    const std::lock_guard lock(adding);
    bytes += std::min(own, UINT64_MAX / 2 - bytes);
    entry_bytes = std::max(entry_bytes, scale.encoder.entry_bytes);
  });
  executor.memory().foresee(bytes, "the key portal tables",
                            fmt::format("eta {}, which needs none, or a larger epsilon",
                                        eta_without_tables(whole, entry_bytes)));
}

LabelledCluster label_cluster(const ScaleCover& cover, DissectedCluster cluster,
                              const Recipe& recipe, Executor& executor) {
  executor.enter("shape");
  const Network& network = cluster.network;
  Shape shape =
      make_shape(network, std::move(cluster.subdivision), FrontSeparators::any_number, executor);
  Metric metric = network_metric(network, executor);
  Requirement requirement = cluster_requirement(cover, cluster, metric.range, recipe);
  const Density density = cover.scale.hi < cluster.eccentricity ? Density::sparse : Density::dense;
  const bool searches =
      recipe.sweeps == Sweeps::automatic
          ? recipe.eta && dijkstra_is_cheaper(shape, network, narrowest_scale(requirement))
          : recipe.sweeps == Sweeps::dijkstra;
  LabelledCluster result;
  ForKeyLines wanted;
  if (searches) {
    requirement.precision = search_precision(recipe.epsilon, requirement.hi, shape, metric.range);
    requirement.detours_in_shortcuts = true;
    wanted = plan_and_fill(Searches{shape, network, requirement.precision}, requirement, density,
                           recipe, result, executor);
  } else {
    Customisation customisation = customise(shape, std::move(metric), recipe.epsilon, executor);
    customisation.inside = {};
    requirement.hi = std::min(requirement.hi, customisation.diameter_bound);
    requirement.precision = customisation.precision;
    wanted = plan_and_fill(Products{shape, customisation}, requirement, density, recipe, result,
                           executor);
  }
  executor.enter("key lines");
  if (recipe.eta) {
    result.key_lines =
        make_key_lines(shape.subdivision, result.plan, wanted.finer ? *wanted.finer : result.rows,
                       wanted.goal, executor);
  }
  result.charge = {executor.memory(),
                   sizeof result + sizeof(Pool) + 14 * heap_block_bytes + shape.subdivision.bytes(),
                   "the clusters"};
  result.subdivision = std::move(shape.subdivision);
  result.node_map = std::move(shape.node_map);
  return result;
}

}  // namespace keyportal::stages
