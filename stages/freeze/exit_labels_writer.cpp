#include "stages/freeze/exit_labels_writer.hpp"

#include <algorithm>
#include <cstring>

namespace keyportal::stages {
namespace {

struct JunctionRow {
  std::uint32_t home;
  std::uint32_t first_block;
  std::uint16_t blocks;
  bool in_leaf;
};

Buffer<JunctionRow> rows_of_junctions(const Shape& shape, const ExitLabelsPlan& plan,
                                      Executor& executor) {
  const Subdivision& subdivision = shape.subdivision;
  Buffer<JunctionRow> rows(subdivision.order.size());
  for_ranges(executor, subdivision.nodes.size(), pass_grain / 8, [&](auto begin, auto end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Node& node = subdivision.nodes[i];
      std::uint32_t block = plan.first_block[i];
      const std::uint16_t blocks =
          (plan.first_block[i + 1] - block) / std::max(node.separator_size(), 1U);
      for (std::uint32_t at = node.begin; at < node.separator_end; ++at, block += blocks) {
        rows[subdivision.order[at]] = {static_cast<std::uint32_t>(node.key >> 32), block, blocks,
                                       node.leaf()};
      }
    }
  });
  return rows;
}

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
    head.offsets[0] = entries[own.own_entries() + lower];
    if (own.exit_count() == 2) {
      const JunctionRow& second = rows[exits[1 - lower]];
      head.rows[1] = second.first_block | std::uint32_t{second.blocks} << index::exit_row_bits;
      head.offsets[1] = entries[own.own_entries() + 1 - lower];
    }
  }
  head.home = rows[first].home;
  head.rows[0] = rows[first].first_block | std::uint32_t{rows[first].in_leaf}
                                               << index::exit_row_bits;
}

index::FrontBlocks front_blocks_of(const NodeRows& rows) {
  const std::uint64_t blocks = rows.words() == 0 ? 0 : rows.front_bitmap[0];
  const std::uint64_t end = std::bit_width(blocks) * block_entries;
  return {blocks | (end - std::min<std::uint64_t>(end, rows.end_column))
                       << index::most_exit_row_blocks};
}

}  // namespace

std::optional<ExitLabelsPlan> plan_exit_labels(const Shape& shape,
                                               std::span<const ScaleRows> scales, std::size_t ways,
                                               Placer& placer) {
  const ScaleRows& rows = scales[0];
  if (shape.twigs.empty() || scales.size() > 1 || !rows.stream) return std::nullopt;
  ExitLabelsPlan plan{{rows.scale.encoder.entry_bytes, rows.scale.code, {}, {}, {}},
                      Buffer<std::uint32_t>(rows.of_node.size() + 1)};
  std::uint64_t blocks = 0;
  std::uint32_t longest = 0;
  int deepest = 0;
  for (std::size_t i = 0; i < rows.of_node.size(); ++i) {
    plan.first_block[i] = blocks;
    blocks += rows.of_node[i].blocks;
    longest = std::max(longest, rows.of_node[i].most_blocks);
    deepest = std::max(deepest, shape.node(i).level());
  }
  if (blocks >> index::exit_row_bits != 0 || longest > index::most_exit_row_blocks ||
      deepest > index::most_exit_levels) {
    return std::nullopt;
  }
  plan.first_block.back() = blocks;
  plan.ways = ways;
  index::ExitLabelsHeader& header = plan.header;
  header.nodes = placer.place_nodes(shape.node_map, sizeof(index::FrontBlocks));
  header.heads = placer.place<std::byte>(ways * shape.all_vertices() *
                                         index::exit_head_bytes(header.entry_bytes));
  header.rows =
      placer.place<std::byte>(ways * (blocks + index::most_exit_row_blocks) * rows.block_bytes());
  plan.max_probes = index::probes_for(2 * longest, header.entry_bytes) + 1;
  return plan;
}

void write_exit_rows(const Shape& shape, std::span<const ScaleRows> of_way,
                     const ExitLabelsPlan& plan, std::span<std::byte> section, Executor& executor) {
  write_array(shape.node_map.pilots, section, plan.header.nodes.pilots);
  for_items(executor, true, plan.ways, [&](std::size_t way, Executor& inner) {
    const ScaleRows& rows = of_way[way];
    std::byte* const start =
        in(section, plan.header.rows).data() + way * plan.header.rows.count / 2;
    const auto write = [&](std::uint32_t index, const NodeRows& own) {
      const Node& node = shape.node(index);
      if (way == forward) {
        new (node_record(shape.node_map, node.key, section, plan.header.nodes)) auto(
            front_blocks_of(own));
      }
      std::byte* next = start + plan.first_block[index] * rows.block_bytes();
      const StoredRow* row = own.first;
      for (std::uint32_t i = 0; i < node.separator_size();
           ++i, row = row->next(rows.block_bytes())) {
        next = std::copy_n(row->entries(), row->blocks * rows.block_bytes(), next);
      }
    };
    if (plan.ways > 1) inner.enter_scale(0, plan.ways);
    rows.stream(rows, write, inner);
  });
}

void write_exit_heads(const Shape& shape, const ExitLabelsPlan& plan,
                      const index::TwigsHeader& twigs, std::span<std::byte> section,
                      Executor& executor) {
  const Buffer<JunctionRow> rows = rows_of_junctions(shape, plan, executor);
  index::with_any_entry(plan.header.entry_bytes, [&]<class Entry>(Entry) {
    using Offset = index::OffsetOf<Entry>;
    auto* const heads =
        reinterpret_cast<index::ExitHead<Offset>*>(in(section, plan.header.heads).data());
    const auto* entries = reinterpret_cast<const Offset*>(in(section, twigs.entries).data());
    for_ranges(executor, shape.all_vertices(), pass_grain / 2, [&](auto begin, auto end) {
      for (std::size_t way = 0; way < plan.ways; ++way) {
        const Offset* const own = entries + way * twigs.entries.count / sizeof(Offset) / 2;
        for (std::size_t v = begin; v < end; ++v)
          write_head(shape.twigs, rows, own, v, heads[way * shape.all_vertices() + v]);
      }
    });
  });
}

}  // namespace keyportal::stages
