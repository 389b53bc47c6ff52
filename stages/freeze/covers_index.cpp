#include "stages/freeze/covers_index.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "stages/freeze/key_lines_writer.hpp"
#include "stages/freeze/labels_writer.hpp"

namespace keyportal::stages {
namespace {

/// A query asks one cluster in each of up to this many scales.
constexpr std::size_t most_scales_asked = 3;
/// There may be very many small clusters, and these then share a task.
constexpr std::size_t most_tasks = 1024;

struct CoversPlan {
  index::CoversHeader header;
  std::vector<index::CoverScaleRecord> scales;
  std::vector<index::ClusterRecord> clusters;
  std::vector<LabelsPlan> labels;
};

/// Returns the most probes of a query in the cluster.
std::uint64_t plan_cluster(const LabelledCluster& cluster, CoversPlan& plan, Placer& placer) {
  const bool keyed_root =
      !cluster.key_lines.tables.empty() && cluster.key_lines.tables[0].node == 0;
  const LabelsPlan& labels = plan.labels.emplace_back(plan_labels(
      {&cluster.subdivision, &cluster.node_map, {&cluster.rows, 1}, keyed_root}, placer));
  plan.clusters.push_back({labels.header, plan_key_lines(cluster.key_lines, cluster.subdivision,
                                                         cluster.node_map, placer)});
  return cluster.key_lines.max_probes > 0 ? cluster.key_lines.max_probes : labels.max_probes;
}

CoversPlan plan_covers(double epsilon, const Landmarks& landmarks,
                       std::span<const ScaleCover> covers,
                       std::span<const LabelledCluster> clusters, Placer& placer) {
  CoversPlan plan;
  plan.labels.reserve(clusters.size());
  plan.clusters.reserve(clusters.size());
  std::vector<std::uint64_t> probes;
  for (const ScaleCover& cover : covers) {
    const double below = plan.scales.empty() ? 0 : plan.scales.back().hi;
    plan.scales.push_back({certified_from(epsilon, cover.scale.lo), cover.scale.hi,
                           cover.correction, landmarks.difference_beyond(below), cover.width,
                           static_cast<std::uint32_t>(plan.clusters.size()),
                           static_cast<std::uint32_t>(cover.clusters.size()),
                           placer.place<index::Member>(cover.members.size())});
    probes.push_back(0);
    for (const auto& cluster : clusters.subspan(plan.clusters.size(), cover.clusters.size())) {
      probes.back() = std::max(probes.back(), plan_cluster(cluster, plan, placer));
    }
  }
  std::sort(probes.begin(), probes.end(), std::greater());
  probes.resize(most_scales_asked);
  plan.header = {
      {index::Kind::covers, 0, 0, std::accumulate(probes.begin(), probes.end(), 0ULL)},
      placer.place<index::CoverScaleRecord>(covers.size()),
      placer.place<index::ClusterRecord>(clusters.size()),
      placer.place<index::LandmarkDistances>(covers.size() > 1 ? landmarks.distances.size() : 0)};
  return plan;
}

}  // namespace

Oracle freeze_covers(const Graph& graph, const Recipe& recipe, const Partition& components,
                     const Landmarks& landmarks, std::span<const ScaleCover> covers,
                     std::span<const LabelledCluster> clusters, Executor& executor) {
  Placer placer;
  const auto start = placer.place<index::CoversHeader>(1);
  const Charge plans(
      executor.memory(),
      clusters.size() * (sizeof(LabelsPlan) + sizeof(index::ClusterRecord) + 2 * heap_block_bytes),
      "the clusters");
  CoversPlan plan = plan_covers(recipe.epsilon, landmarks, covers, clusters, placer);
  plan.header.start.components = components.count();
  const auto write = [&](std::span<std::byte> section) {
    in(section, start)[0] = plan.header;
    write_array(plan.scales, section, plan.header.scales);
    write_array(plan.clusters, section, plan.header.clusters);
    if (covers.size() > 1) write_array(landmarks.distances, section, plan.header.landmarks);
    for_items(executor, true, covers.size(), [&](std::size_t i, Executor& /*inner*/) {
      write_array(covers[i].members, section, plan.scales[i].members);
    });
    const std::size_t tasks = std::min(clusters.size(), most_tasks);
    for_items(executor, true, tasks, [&](std::size_t task, Executor& inner) {
      for (std::size_t i = task; i < clusters.size(); i += tasks) {
        write_labels(plan.labels[i], section, inner);
        write_key_lines(clusters[i].key_lines, clusters[i].subdivision, clusters[i].node_map,
                        plan.clusters[i].key_lines, section, inner);
      }
    });
  };
  return freeze(graph, recipe, placer, write, executor);
}

}  // namespace keyportal::stages
