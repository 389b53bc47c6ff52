#include "stages/fill/exit_labels_writer.hpp"

#include <algorithm>

#include "stages/fill/stored_rows.hpp"

namespace keyportal::stages {
namespace {

struct JunctionRow {
  std::uint32_t home;
  std::uint32_t first_block;
  std::uint16_t blocks;
  bool in_leaf;
};

/// Sets all fields, and leaves the padding.
template <class Offset>
void write_head(const Twigs& twigs, std::span<const JunctionRow> rows, const Offset* entries,
                std::uint32_t vertex, index::ExitHead<Offset>& head) {
  const index::Rank rank = twigs.rank(vertex);
  std::uint32_t first = rank.number;
  if (!rank.junction) {
    const index::TwigVertex& own = twigs.vertices[rank.number];
    const index::Exits& exits = twigs.exits[rank.number];
    // Rows lie in the order of the subdivision, which has a node before those below it.
    const std::uint32_t lower = rows[exits[1]].first_block > rows[exits[0]].first_block ? 1 : 0;
    first = exits[lower];
    set_offsets(own, entries, lower, head);
    if (own.exit_count() == 2) {
      const JunctionRow& second = rows[exits[1 - lower]];
      head.rows[1] = second.first_block | std::uint32_t{second.blocks} << index::exit_row_bits;
    }
  }
  head.home = rows[first].home;
  head.rows[0] = rows[first].first_block | std::uint32_t{rows[first].in_leaf}
                                               << index::exit_row_bits;
}

index::FrontBlocks front_blocks_of(const ScalePlan& scale, std::uint32_t node) {
  const std::uint64_t blocks = scale.mask_of(node).empty() ? 0 : scale.mask_of(node)[0];
  const std::uint64_t end = std::bit_width(blocks) * block_entries;
  return {blocks | (end - std::min<std::uint64_t>(end, scale.columns[node].end))
                       << index::most_exit_row_blocks};
}

}  // namespace

void ExitLabelsWriter::write_directory(const index::TwigsHeader& twigs, Executor& executor) const {
  write_array(shape.node_map.pilots, section, layout.header.nodes.pilots);
  Buffer<JunctionRow> rows(shape.subdivision.order.size());
  for_nodes(shape.subdivision, executor, [&](std::uint32_t index) {
    const Node& node = shape.node(index);
    new (node_record(shape.node_map, node.key, section, layout.header.nodes)) auto(
        front_blocks_of(scale, index));
    const std::uint16_t blocks = blocks_for(scale.columns[index].end);
    for (std::uint32_t row = 0; row < node.separator_size(); ++row) {
      rows[shape.subdivision.order[node.begin + row]] = {static_cast<std::uint32_t>(node.key >> 32),
                                                         layout.first_block[index] + row * blocks,
                                                         blocks, node.leaf()};
    }
  });
  index::with_any_entry(layout.header.entry_bytes, [&]<class Entry>(Entry) {
    using Offset = index::OffsetOf<Entry>;
    auto* const heads =
        reinterpret_cast<index::ExitHead<Offset>*>(in(section, layout.header.heads).data());
    const auto* entries = reinterpret_cast<const Offset*>(in(section, twigs.entries).data());
    for_ranges(executor, shape.all_vertices(), pass_grain / 2, [&](auto begin, auto end) {
      for (std::size_t direction = 0; direction < layout.directions; ++direction) {
        const Offset* const own = entries + direction * twigs.entries.count / sizeof(Offset) / 2;
        for (std::size_t v = begin; v < end; ++v)
          write_head(shape.twigs, rows, own, v, heads[direction * shape.all_vertices() + v]);
      }
    });
  });
}

RowPlace ExitLabelsWriter::place(Direction direction, std::uint32_t index,
                                 std::uint32_t position) const {
  const std::uint64_t block = layout.first_block[index] + (position - shape.node(index).begin) *
                                                              blocks_for(scale.columns[index].end);
  return {nullptr, in(section, layout.header.rows).data() +
                       direction * layout.header.rows.count / 2 + block * scale.block_bytes()};
}

Destination ExitLabelsWriter::destination(Direction direction) const {
  return [*this, direction](const SweptNode& swept) {
    std::byte* next = place(direction, swept.index, shape.node(swept.index).begin).entries;
    for (std::uint32_t row = 0; row < shape.node(swept.index).separator_size(); ++row)
      next +=
          encode_row(swept, row, scale, scale.scale.encoder, {nullptr, next}) * scale.block_bytes();
  };
}

}  // namespace keyportal::stages
