#include "stages/freeze/covers_index.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "stages/fill/index_image.hpp"
#include "stages/fill/labels_writer.hpp"
#include "stages/freeze/key_lines_writer.hpp"

namespace keyportal::stages {
namespace {

/// A query asks one cluster in each of up to this many scales.
constexpr std::size_t most_scales_asked = 3;
/// There may be very many small clusters, and these then share a task.
constexpr std::size_t most_tasks = 1024;

struct CoversLayout {
  index::CoversHeader header;
  std::vector<index::CoverScaleRecord> scales;
  std::vector<index::ClusterRecord> clusters;
  std::vector<LabelsLayout> labels;
};

/// Returns the most probes of a query in the cluster.
std::uint64_t lay_out_cluster(const LabelledCluster& cluster, CoversLayout& layout,
                              Placer& placer) {
  const bool keyed_root =
      !cluster.key_lines.tables.empty() && cluster.key_lines.tables[0].node == 0;
  const LabelsLayout& labels = layout.labels.emplace_back(
      lay_out_labels(cluster.subdivision, cluster.node_map, {&cluster.plan, 1}, 1,
                     keyed_root ? Heads::for_key_lines : Heads::with_blocks, placer));
  layout.clusters.push_back(
      {labels.header,
       lay_out_key_lines(cluster.key_lines, cluster.subdivision, cluster.node_map, placer)});
  return cluster.key_lines.max_probes > 0 ? cluster.key_lines.max_probes : labels.max_probes;
}

CoversLayout lay_out_covers(double epsilon, const Landmarks& landmarks,
                            std::span<const LabelledScale> scales, Placer& placer) {
  CoversLayout layout;
  std::vector<std::uint64_t> probes;
  for (const auto& [cover, clusters] : scales) {
    const double below = layout.scales.empty() ? 0 : layout.scales.back().hi;
    layout.scales.push_back({certified_from(epsilon, cover.scale.lo), cover.scale.hi,
                             cover.correction, landmarks.difference_beyond(below), cover.width,
                             static_cast<std::uint32_t>(layout.clusters.size()),
                             static_cast<std::uint32_t>(cover.clusters.size()),
                             placer.place<index::Member>(cover.members.size())});
    probes.push_back(0);
    for (const auto& cluster : clusters) {
      probes.back() = std::max(probes.back(), lay_out_cluster(cluster, layout, placer));
    }
  }
  std::sort(probes.begin(), probes.end(), std::greater());
  probes.resize(most_scales_asked);
  layout.header = {
      {index::Kind::covers, 0, 0, std::accumulate(probes.begin(), probes.end(), 0ULL)},
      placer.place<index::CoverScaleRecord>(scales.size()),
      placer.place<index::ClusterRecord>(layout.clusters.size()),
      placer.place<index::LandmarkDistances>(scales.size() > 1 ? landmarks.distances.size() : 0)};
  return layout;
}

}  // namespace

IndexImage freeze_covers(double epsilon, const Partition& components, const Landmarks& landmarks,
                         std::span<const LabelledScale> scales, Executor& executor) {
  std::vector<const LabelledCluster*> clusters;
  for (const LabelledScale& scale : scales) {
    for (const LabelledCluster& cluster : scale.clusters) clusters.push_back(&cluster);
  }
  Placer placer;
  const auto start = placer.place<index::CoversHeader>(1);
  const Charge layouts(executor.memory(),
                       clusters.size() * (sizeof(LabelsLayout) + sizeof(index::ClusterRecord) +
                                          2 * heap_block_bytes),
                       "the clusters");
  CoversLayout layout = lay_out_covers(epsilon, landmarks, scales, placer);
  layout.header.start.components = components.count();
  IndexImage image(placer.size(), executor);
  const std::span<std::byte> section = image.section();
  in(section, start)[0] = layout.header;
  write_array(layout.scales, section, layout.header.scales);
  write_array(layout.clusters, section, layout.header.clusters);
  if (scales.size() > 1) write_array(landmarks.distances, section, layout.header.landmarks);
  for_items(executor, true, scales.size(), [&](std::size_t i, Executor& /*inner*/) {
    write_array(scales[i].cover.members, section, layout.scales[i].members);
  });
  const std::size_t tasks = std::min(clusters.size(), most_tasks);
  for_items(executor, true, tasks, [&](std::size_t task, Executor& inner) {
    for (std::size_t i = task; i < clusters.size(); i += tasks) {
      const LabelledCluster& cluster = *clusters[i];
      const LabelsWriter writer{cluster.subdivision, {&cluster.plan, 1}, layout.labels[i], section};
      writer.write_directory(cluster.node_map, {}, inner);
      writer.copy(cluster.rows, inner);
      write_key_lines(cluster.key_lines, cluster.subdivision, cluster.node_map,
                      layout.clusters[i].key_lines, section, inner);
    }
  });
  return image;
}

}  // namespace keyportal::stages
