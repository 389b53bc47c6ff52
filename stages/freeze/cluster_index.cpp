#include "stages/freeze/cluster_index.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "stages/classes/key_portals.hpp"

namespace keyportal::stages {
namespace {

/// One place for the home cluster, and one for each other cluster that a vertex lies in.
std::uint64_t member_width(std::span<const ScaleCover> covers, std::uint32_t number,
                           std::span<const LabelledCluster> clusters) {
  if (covers[number].merged_into.empty()) return 0;
  std::vector<std::uint8_t> others(covers[number].merged_into.size());
  for (const LabelledCluster& cluster : clusters) {
    for (std::size_t i = 0; cluster.cover == number && i < cluster.vertices.size(); ++i)
      others[cluster.vertices[i]] += cluster.home[i] ? 0 : 1;
  }
  return 1 + *std::max_element(others.begin(), others.end());
}

Refusal refusal_of(std::span<const LabelledCluster> clusters, std::uint64_t bytes) {
  std::uint64_t table_bytes = 0;
  unsigned eta = 1;
  for (const LabelledCluster& cluster : clusters) {
    for (const Segment& segment : cluster.segments) table_bytes += 2 * table_size(segment);
    eta = std::max(eta, eta_without_tables(cluster.rows));
  }
  if (table_bytes < bytes / 8) return {};
  return {"the oracle with its key portal tables",
          fmt::format("eta {}, which needs no tables and {} MiB, or a larger epsilon", eta,
                      ((bytes - table_bytes) >> 20) + 1)};
}

void write_members(const ScaleCover& cover, std::uint32_t cover_number,
                   std::span<const LabelledCluster> clusters, std::size_t width,
                   std::span<index::Member> members) {
  std::vector<index::Member> of_contracted(members.size());
  for (std::uint32_t v = 0; v < cover.merged_into.size(); ++v) of_contracted[v * width].vertex = v;
  for (std::uint32_t number = 0; number < clusters.size(); ++number) {
    const LabelledCluster& cluster = clusters[number];
    if (cluster.cover != cover_number) continue;
    for (std::uint32_t position = 0; position < cluster.vertices.size(); ++position) {
      const std::uint32_t v = cluster.shape.subdivision.order[position];
      index::Member* member = &of_contracted[cluster.vertices[v] * width];
      if (!cluster.home[v]) {
        member = std::find_if(member + 1, member + width,
                              [](auto& m) { return m.cluster == index::Member::none; });
      }
      *member = {number, position};
    }
  }
  for (std::size_t v = 0; v < cover.merged_into.size(); ++v) {
    std::copy_n(&of_contracted[cover.merged_into[v] * width], width, &members[v * width]);
  }
}

}  // namespace

Oracle freeze_clusters(const Graph& graph, const Recipe& recipe, std::uint64_t components,
                       std::span<const ScaleCover> covers,
                       std::span<const LabelledCluster> clusters, const ThorupLabelling* rough,
                       Executor& executor) {
  Placer placer;
  const auto start = placer.place<index::SectionHeader>(1);
  index::SectionHeader header;
  header.kind = index::Kind::clusters;
  header.first_octave = covers.size() > 1 ? std::ilogb(covers[0].scale.hi) : 0;
  header.components = components;
  std::vector<LabelsPlan> labels;
  std::vector<std::uint64_t> probes(covers.size() + 1);
  for (const LabelledCluster& cluster : clusters) {
    labels.push_back(plan_labels(
        {&cluster.shape, {&cluster.rows, 1}, Numbering::by_position, {}, cluster.segments},
        placer));
    probes[cluster.cover] = std::max(probes[cluster.cover], labels.back().max_probes);
  }
  std::vector<index::CoverRecord> records;
  for (std::uint32_t i = 0; i < covers.size(); ++i) {
    // A query reads the rough oracle, and one cluster in each of two neighbouring scales.
    header.max_probes = std::max(header.max_probes, probes[i] + probes[i + 1]);
    const std::uint64_t width = member_width(covers, i, clusters);
    records.push_back({covers[i].correction, width,
                       placer.place<index::Member>(width * covers[i].merged_into.size())});
  }
  const ConnectionsPlan connections =
      rough != nullptr ? plan_connections(*rough, placer) : ConnectionsPlan();
  header.max_probes += connections.max_probes;
  header.labels = placer.place<index::LabelsHeader>(labels.size());
  header.connections = placer.place<index::ConnectionsHeader>(rough != nullptr ? 1 : 0);
  header.covers = placer.place<index::CoverRecord>(records.size());

  const auto write = [&](std::span<std::byte> section) {
    in(section, start)[0] = header;
    write_array(records, section, header.covers);
    const std::size_t group = labels.size() / 1024 + 1;
    for_items(executor, true, (labels.size() + group - 1) / group, [&](auto item, Executor& inner) {
      for (std::size_t i = item * group; i < std::min((item + 1) * group, labels.size()); ++i) {
        in(section, header.labels)[i] = labels[i].header;
        write_labels(labels[i], section, inner);
      }
    });
    for_items(executor, true, covers.size(), [&](std::size_t i, Executor& /*inner*/) {
      write_members(covers[i], i, clusters, records[i].width, in(section, records[i].members));
    });
    if (rough == nullptr) return;
    in(section, header.connections)[0] = connections.header;
    write_connections(*rough, connections, section, executor);
  };
  return freeze(graph, recipe, placer, refusal_of(clusters, placer.size()), write, executor);
}

}  // namespace keyportal::stages
