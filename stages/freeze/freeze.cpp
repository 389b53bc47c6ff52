#include "stages/freeze/freeze.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "stages/classes/key_portals.hpp"

namespace keyportal::stages {
namespace {

struct Plan {
  index::SectionHeader header;
  std::vector<const Labelling*> labellings;
  std::vector<LabelsPlan> labels;
  std::optional<ConnectionsPlan> connections;
  std::vector<index::Rung> rungs;
  /// The number of each rung's first cluster.
  std::vector<std::uint32_t> first_cluster;
  std::uint64_t bytes = 0;
};

/// One place for the home cluster, and one for each other cluster that a vertex lies in.
std::uint64_t member_width(const CoveredRung& rung) {
  if (rung.merged_into.empty()) return 0;
  std::vector<std::uint8_t> others(rung.merged_into.size());
  for (const LabelledCluster& cluster : rung.clusters) {
    for (std::size_t i = 0; i < cluster.vertices.size(); ++i)
      others[cluster.vertices[i]] += cluster.home[i] ? 0 : 1;
  }
  return 1 + *std::max_element(others.begin(), others.end());
}

/// A query reads the rough oracle, and one cluster in each of two neighbouring rungs.
Plan plan_section(const Results& results, Executor& executor) {
  Plan plan;
  plan.header.kind = results.kind;
  plan.header.first_octave = results.first_octave;
  plan.header.components = results.components;
  Placer placer;
  placer.place<index::SectionHeader>(1);
  std::uint64_t probes_below = 0;
  for (const CoveredRung& rung : results.rungs) {
    plan.first_cluster.push_back(plan.labels.size());
    std::uint64_t probes = 0;
    for (const LabelledCluster& cluster : rung.clusters) {
      plan.labellings.push_back(&cluster.labelling);
      plan.labels.push_back(plan_labels(cluster.labelling, placer, executor));
      probes = std::max(probes, plan.labels.back().max_probes);
    }
    plan.header.max_probes =
        std::max(plan.header.max_probes, probes + std::exchange(probes_below, probes));
    if (results.kind != index::Kind::clusters) continue;
    const std::uint64_t width = member_width(rung);
    plan.rungs.push_back(
        {rung.correction, width, placer.place<index::Member>(width * rung.merged_into.size())});
  }
  if (results.thorup) {
    plan.connections = plan_connections(*results.thorup, placer);
    plan.header.max_probes += plan.connections->max_probes;
  }
  const ClassTable& table = results.class_table;
  plan.header.max_probes += table.classes > 0 ? 1 : 0;
  plan.header.class_table = {table.classes, table.offset_unit,
                             placer.place<index::ClassBound>(table.bounds.size()),
                             placer.place<index::ClassMember>(table.members.size()),
                             placer.place<std::uint8_t>(table.entries.size())};
  plan.header.labels = placer.place<index::LabelsHeader>(plan.labels.size());
  plan.header.connections = placer.place<index::ConnectionsHeader>(results.thorup ? 1 : 0);
  plan.header.rungs = placer.place<index::Rung>(plan.rungs.size());
  plan.bytes = placer.size();
  return plan;
}

Charge charge_section(const Plan& plan, Executor& executor) {
  std::uint64_t table_bytes = 0;
  unsigned eta = 1;
  for (const Labelling* labelling : plan.labellings) {
    for (const Segment& segment : labelling->segments) table_bytes += 2 * table_size(segment);
    if (labelling->segmented()) eta = std::max(eta, eta_without_tables(labelling->scales[0]));
  }
  if (table_bytes < plan.bytes / 8) {
    return {executor.memory(), plan.bytes, "the oracle",
            "a larger epsilon, the method thorup, or a higher memory limit"};
  }
  return {executor.memory(), plan.bytes, "the oracle with its key portal tables",
          fmt::format("eta {}, which needs no tables and {} MiB, or a larger epsilon", eta,
                      ((plan.bytes - table_bytes) >> 20) + 1)};
}

void write_members(const CoveredRung& rung, std::uint32_t first_cluster, std::size_t width,
                   std::span<index::Member> members) {
  std::vector<index::Member> of_contracted(members.size());
  for (std::uint32_t v = 0; v < rung.merged_into.size(); ++v) of_contracted[v * width].vertex = v;
  for (std::uint32_t number = 0; number < rung.clusters.size(); ++number) {
    const LabelledCluster& cluster = rung.clusters[number];
    for (std::uint32_t i = 0; i < cluster.vertices.size(); ++i) {
      index::Member* member = &of_contracted[cluster.vertices[i] * width];
      if (!cluster.home[i]) {
        member = std::find_if(member + 1, member + width,
                              [](auto& m) { return m.cluster == index::Member::none; });
      }
      *member = {first_cluster + number, i};
    }
  }
  for (std::size_t v = 0; v < rung.merged_into.size(); ++v) {
    std::copy_n(&of_contracted[rung.merged_into[v] * width], width, &members[v * width]);
  }
}

template <class Item>
void copy(std::span<const Item> from, std::span<Item> to, Executor& executor) {
  for_ranges(executor, from.size(), (std::size_t{2} << 20) / sizeof(Item),
             [&](auto begin, auto end) {
               std::copy(from.begin() + begin, from.begin() + end, to.begin() + begin);
             });
}

void write_section(const Results& results, const Plan& plan, std::span<std::byte> section,
                   Executor& executor) {
  in(section, index::Array<index::SectionHeader>{0, 1})[0] = plan.header;
  const std::size_t group = plan.labels.size() / 1024 + 1;
  for_items(executor, true, (plan.labels.size() + group - 1) / group,
            [&](std::size_t item, Executor& inner) {
              for (std::size_t i = item * group;
                   i < std::min((item + 1) * group, plan.labels.size()); ++i) {
                in(section, plan.header.labels)[i] = plan.labels[i].header;
                write_labels(*plan.labellings[i], plan.labels[i], section, inner);
              }
            });
  for_items(executor, true, plan.rungs.size(), [&](std::size_t i, Executor& /*inner*/) {
    const index::Rung& rung = in(section, plan.header.rungs)[i] = plan.rungs[i];
    write_members(results.rungs[i], plan.first_cluster[i], rung.width, in(section, rung.members));
  });
  const ClassTable& table = results.class_table;
  copy<index::ClassBound>(table.bounds, in(section, plan.header.class_table.bounds), executor);
  copy<index::ClassMember>(table.members, in(section, plan.header.class_table.members), executor);
  copy<std::uint8_t>(table.entries, in(section, plan.header.class_table.entries), executor);
  if (plan.connections) {
    in(section, plan.header.connections)[0] = plan.connections->header;
    write_connections(*results.thorup, *plan.connections, section, executor);
  }
}

}  // namespace

Oracle freeze(const Graph& graph, const Recipe& recipe, const Results& results,
              Executor& executor) {
  const Plan plan = plan_section(results, executor);
  const Charge charge = charge_section(plan, executor);
  ImageWriter image(graph, recipe, plan.bytes);
  write_section(results, plan, image.index(), executor);
  return std::move(image).finish();
}

}  // namespace keyportal::stages
