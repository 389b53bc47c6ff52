#include "stages/freeze/connections.hpp"

#include <algorithm>
#include <cstring>
#include <keyportal/errors.hpp>

namespace keyportal::stages {
namespace {

index::ConnectionNode record_of(const ThorupLabelling& labelling, const Paths& paths) {
  index::ConnectionNode record;
  for (std::size_t i = 0; i < paths.size() && paths[i] != none; ++i) {
    record.levels |= std::uint64_t{1} << labelling.subdivision.nodes[paths[i]].level();
    record.milestones[i] = labelling.connections.first_milestone[paths[i]];
  }
  return record;
}

void write_node(const ThorupLabelling& labelling, const ConnectionsPlan& plan, std::size_t index,
                std::span<std::byte> section) {
  const Node& node = labelling.subdivision.nodes[index];
  const NodeConnections& rows = labelling.connections.of_node[index];
  const index::ConnectionNode record = record_of(labelling, labelling.paths[index]);
  std::memcpy(labelling.node_map.record(plan.header.nodes, node.key, section), &record,
              sizeof record);
  std::copy_n(rows.words, rows.first_word[node.separator_size()],
              in(section, plan.header.rows).begin() + plan.first_row[index]);
  for (std::uint32_t row = 0; row < node.separator_size(); ++row) {
    const std::uint32_t vertex = labelling.subdivision.order[node.begin + row];
    in(section, plan.header.heads)[vertex] = {
        node.key, static_cast<std::uint32_t>(plan.first_row[index] + rows.first_word[row]),
        labelling.component[vertex] | (node.leaf() ? index::ConnectionHead::leaf_flag : 0)};
  }
}

}  // namespace

ConnectionsPlan plan_connections(const ThorupLabelling& labelling, Placer& placer) {
  const Connections& connections = labelling.connections;
  ConnectionsPlan plan{{}, {0}};
  for (std::size_t i = 0; i < connections.of_node.size(); ++i) {
    const std::uint32_t rows = labelling.subdivision.nodes[i].separator_size();
    plan.first_row.push_back(plan.first_row.back() + connections.of_node[i].first_word[rows]);
    const Paths& paths = labelling.paths[i];
    plan.max_probes = std::max<std::uint64_t>(
        plan.max_probes, std::find(paths.begin(), paths.end(), none) - paths.begin());
  }
  if (plan.first_row.back() > UINT32_MAX) {
    throw MemoryLimitError("Thorup's labels may take up to 16 GiB: try a larger epsilon");
  }
  plan.header = {connections.storage.code,
                 connections.storage.encoder.entry_bytes,
                 labelling.node_map.place(sizeof(index::ConnectionNode), placer),
                 placer.place<index::ConnectionHead>(labelling.component.size()),
                 placer.place<std::uint32_t>(plan.first_row.back()),
                 placer.place<double>(connections.milestones.size())};
  return plan;
}

void write_connections(const ThorupLabelling& labelling, const ConnectionsPlan& plan,
                       std::span<std::byte> section, Executor& executor) {
  const std::vector<double>& milestones = labelling.connections.milestones;
  std::copy(milestones.begin(), milestones.end(), in(section, plan.header.milestones).begin());
  labelling.node_map.write(plan.header.nodes, section);
  for_ranges(executor, labelling.subdivision.nodes.size(), 2048, [&](auto begin, auto end) {
    for (std::size_t node = begin; node < end; ++node) write_node(labelling, plan, node, section);
  });
}

}  // namespace keyportal::stages
