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
struct CoversLayout {
  index::CoversHeader header;
  std::vector<index::CoverScaleRecord> scales;
  std::vector<index::ClusterRecord> clusters;
  std::vector<LabelsLayout> labels;
};

LabelsLayout size_cluster(const LabelledCluster& cluster, Loops& loops) {
  const bool keyed_root =
      !cluster.key_lines.tables.empty() && cluster.key_lines.tables[0].node == 0;
  return size_labels(cluster.subdivision, {&cluster.plan, 1}, 1,
                     keyed_root ? Heads::for_key_lines : Heads::with_blocks, loops);
}

/// Places the next cluster, and returns the most probes of a query in it.
std::uint64_t lay_out_cluster(const LabelledCluster& cluster, CoversLayout& layout,
                              Placer& placer) {
  LabelsLayout& labels = layout.labels[layout.clusters.size()];
  place_labels(cluster.node_map, labels, placer);
  layout.clusters.push_back(
      {labels.header,
       lay_out_key_lines(cluster.key_lines, cluster.subdivision, cluster.node_map, placer)});
  return cluster.key_lines.max_probes > 0 ? cluster.key_lines.max_probes : labels.max_probes;
}

CoversLayout lay_out_covers(double epsilon, const Landmarks& landmarks,
                            std::span<const LabelledScale> scales, std::vector<LabelsLayout> sized,
                            Placer& placer) {
  CoversLayout layout{{}, {}, {}, std::move(sized)};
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
  const auto for_labelled = [&](const auto& body) {
    const auto size_of = [&](std::size_t i) { return clusters[i]->subdivision.order.size(); };
    for_weighted(executor, clusters.size(), pass_grain, size_of, body);
  };
  std::vector<LabelsLayout> sized(clusters.size());
  for_labelled(
      [&](std::size_t i, Executor& inner) { sized[i] = size_cluster(*clusters[i], inner); });
  CoversLayout layout = lay_out_covers(epsilon, landmarks, scales, std::move(sized), placer);
  layout.header.start.components = components.count();
  IndexImage image(placer.size(), executor);
  const std::span<std::byte> section = image.section();
  in(section, start)[0] = layout.header;
  write_array(layout.scales, section, layout.header.scales);
  write_array(layout.clusters, section, layout.header.clusters);
  if (scales.size() > 1)
    copy_all(executor, landmarks.distances, in(section, layout.header.landmarks).data());
  for_items(executor, true, scales.size(), [&](std::size_t i, Executor& inner) {
    copy_all(inner, scales[i].cover.members, in(section, layout.scales[i].members).data());
  });
  for_labelled([&](std::size_t i, Executor& inner) {
    const LabelledCluster& cluster = *clusters[i];
    const LabelsWriter writer{cluster.subdivision, {&cluster.plan, 1}, layout.labels[i], section};
    writer.write_directory(cluster.node_map, {}, inner);
    writer.copy(cluster.rows, inner);
    write_key_lines(cluster.key_lines, cluster.subdivision, cluster.node_map,
                    layout.clusters[i].key_lines, section, inner);
  });
  return image;
}

}  // namespace keyportal::stages
