#include "stages/freeze/connections_writer.hpp"

#include <algorithm>
#include <cstring>

#include "stages/plan/placer.hpp"

namespace keyportal::stages {
namespace {

/// All that the stages found out for Thorup's labels.
struct ThorupLabelling {
  const Shape& shape;
  const Connections& connections;
  const Partition& components;
};

struct ConnectionsLayout {
  index::ConnectionsHeader header;
  /// Where the row of each node's first vertex starts, in the units of the heads.
  std::vector<std::uint64_t> first_row;
  std::uint64_t max_probes = 0;
};

index::ConnectionNode record_of(const ThorupLabelling& labelling, const FrontOwners& separators) {
  index::ConnectionNode record;
  for (std::size_t i = 0; i < separators.size() && separators[i] != none; ++i) {
    record.levels |= std::uint64_t{1} << labelling.shape.subdivision.nodes[separators[i]].level();
    record.milestones[i] = labelling.shape.fronts[separators[i]].first_row;
  }
  return record;
}

std::uint64_t units_of_row(const NodeConnections& rows, std::uint32_t row, std::uint32_t shift) {
  return (std::uint64_t{rows.first_word[row + 1]} - rows.first_word[row] + (1U << shift) - 1) >>
         shift;
}

std::vector<std::uint64_t> first_rows(const ThorupLabelling& labelling, std::uint32_t shift) {
  std::vector<std::uint64_t> first{0};
  for (std::size_t i = 0; i < labelling.connections.of_node.size(); ++i) {
    first.push_back(first.back());
    for (std::uint32_t row = 0; row < labelling.shape.subdivision.nodes[i].separator_size(); ++row)
      first.back() += units_of_row(labelling.connections.of_node[i], row, shift);
  }
  return first;
}

void write_node(const ThorupLabelling& labelling, const ConnectionsLayout& layout,
                std::size_t index, std::span<std::byte> section) {
  const Node& node = labelling.shape.subdivision.nodes[index];
  const NodeConnections& rows = labelling.connections.of_node[index];
  const index::ConnectionNode record = record_of(labelling, labelling.shape.owners[index]);
  std::memcpy(node_record(labelling.shape.node_map, node.key, section, layout.header.nodes),
              &record, sizeof record);
  std::uint64_t start = layout.first_row[index];
  for (std::uint32_t row = 0; row < node.separator_size(); ++row) {
    const std::uint32_t vertex = labelling.shape.subdivision.order[node.begin + row];
    std::copy(rows.words + rows.first_word[row], rows.words + rows.first_word[row + 1],
              in(section, layout.header.rows).data() + (start << layout.header.row_shift));
    in(section, layout.header.heads)[vertex] = {
        node.key, static_cast<std::uint32_t>(start),
        labelling.components.part_of(vertex) |
            (node.leaf() ? index::ConnectionHead::leaf_flag : 0)};
    start += units_of_row(rows, row, layout.header.row_shift);
  }
}

ConnectionsLayout lay_out_connections(const ThorupLabelling& labelling, std::uint64_t most_units,
                                      Placer& placer) {
  const Connections& connections = labelling.connections;
  std::uint32_t shift = 0;
  ConnectionsLayout layout{{}, first_rows(labelling, shift)};
  while (layout.first_row.back() > most_units) layout.first_row = first_rows(labelling, ++shift);
  for (std::size_t i = 0; i < connections.of_node.size(); ++i) {
    std::uint64_t probes = 0;
    for (const std::uint32_t owner : labelling.shape.owners[i]) {
      if (owner == none) break;
      probes += index::connection_probes(connections.most_on_separator[owner],
                                         connections.storage.encoder.entry_bytes);
    }
    layout.max_probes = std::max(layout.max_probes, probes);
  }
  layout.header = {connections.storage.code,
                   connections.storage.encoder.entry_bytes,
                   shift,
                   placer.place_nodes(labelling.shape.node_map, sizeof(index::ConnectionNode)),
                   placer.place<index::ConnectionHead>(labelling.shape.subdivision.order.size()),
                   placer.place<std::uint32_t>(layout.first_row.back() << shift),
                   placer.place<double>(connections.milestones.size())};
  return layout;
}

}  // namespace

IndexImage freeze_connections(const Shape& shape, const Connections& connections,
                              const Partition& components, std::uint64_t most_units,
                              Executor& executor) {
  const ThorupLabelling labelling{shape, connections, components};
  Placer placer;
  const auto start = placer.place<index::SectionHeader>(1);
  const ConnectionsLayout layout = lay_out_connections(labelling, most_units, placer);
  index::SectionHeader header;
  header.start.kind = index::Kind::connections;
  header.start.components = components.count();
  header.start.max_probes = layout.max_probes;
  header.connections = placer.place<index::ConnectionsHeader>(1);
  IndexImage image(placer.size(), executor, "a larger epsilon, or a higher memory limit");
  const std::span<std::byte> section = image.section();
  in(section, start)[0] = header;
  in(section, header.connections)[0] = layout.header;
  write_array(connections.milestones, section, layout.header.milestones);
  write_array(shape.node_map.pilots, section, layout.header.nodes.pilots);
  for_nodes(shape.subdivision, executor,
            [&](auto index) { write_node(labelling, layout, index, section); });
  return image;
}

}  // namespace keyportal::stages
