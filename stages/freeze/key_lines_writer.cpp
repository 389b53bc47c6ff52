#include "stages/freeze/key_lines_writer.hpp"

#include <keyportal/errors.hpp>

namespace keyportal::stages {

index::KeyLinesHeader lay_out_key_lines(const KeyLines& key_lines, const Subdivision& subdivision,
                                        const NodeMap& node_map, Placer& placer) {
  index::KeyLinesHeader header;
  if (key_lines.tables.empty()) return header;
  std::uint64_t cells = 0;
  std::uint64_t lists = 0;
  for (const NodeKeyTable& table : key_lines.tables) {
    header.levels =
        std::max<std::uint32_t>(header.levels, subdivision.nodes[table.node].level() + 1);
    header.class_count += table.rows + table.columns;
    cells += table.cells.size();
    lists += table.lists.size();
  }
  if (std::max(cells, lists) > UINT32_MAX) {
    throw MemoryLimitError(
        "the key portal tables of one cluster may take up to 16 GiB: try a larger eta or epsilon");
  }
  header.table_count = key_lines.tables.size();
  header.classes = placer.place<std::uint16_t>(header.levels * subdivision.order.size());
  header.tables = placer.place<index::KeyTable>(node_map.hash.slots);
  header.cells = placer.place<std::uint32_t>(cells);
  header.lists = placer.place<std::uint16_t>(lists);
  return header;
}

void write_key_lines(const KeyLines& key_lines, const Subdivision& subdivision,
                     const NodeMap& node_map, const index::KeyLinesHeader& header,
                     std::span<std::byte> section, Executor& executor) {
  const std::span<std::uint16_t> classes = in(section, header.classes);
  std::uint32_t first_cell = 0;
  std::uint32_t first_list = 0;
  for (const NodeKeyTable& table : key_lines.tables) {
    const Node& node = subdivision.nodes[table.node];
    in(section, header.tables)[node_map.slot(node.key)] = {
        first_cell, static_cast<std::uint16_t>(table.columns), 1};
    std::transform(table.cells.begin(), table.cells.end(),
                   in(section, header.cells).begin() + first_cell,
                   [&](std::uint32_t list) { return first_list + list; });
    std::copy(table.lists.begin(), table.lists.end(),
              in(section, header.lists).begin() + first_list);
    first_cell += table.cells.size();
    first_list += table.lists.size();
    const std::size_t level = node.level();
    for_ranges(executor, node.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        classes[std::size_t{subdivision.order[node.begin + i]} * header.levels + level] =
            table.classes[i];
      }
    });
  }
}

}  // namespace keyportal::stages
