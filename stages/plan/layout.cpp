#include "stages/plan/layout.hpp"

#include <algorithm>
#include <numeric>

namespace keyportal::stages {
namespace {

/// Of all rows of a dense scale.
std::uint64_t all_blocks(const Subdivision& subdivision, const ScalePlan& scale, Loops& loops) {
  return sum_over(loops, subdivision.nodes.size(), [&](std::size_t i) {
    return blocks_for(scale.columns[i].end) * subdivision.nodes[i].separator_size();
  });
}

/// The largest head, up to two cache lines, that the top scale's rows mostly fill.
void add_blocks_to_heads(const Subdivision& subdivision, std::span<const ScalePlan> scales,
                         index::LabelsHeader& header, Loops& loops) {
  const std::uint32_t fixed = header.head_bytes;
  const double mean_blocks = 1.0 * all_blocks(subdivision, scales.back(), loops) /
                             std::max<std::size_t>(subdivision.order.size(), 1);
  for (const std::uint32_t bytes : {32, 64, 128}) {
    if (bytes == 128 && header.head_blocks > 0 && scales.size() > 1) break;
    const std::uint32_t room = (bytes - std::min(bytes, fixed)) / scales.back().block_bytes();
    if (room == 0 || room > mean_blocks + 0.5) continue;
    header.head_bytes = bytes;
    header.head_blocks = room;
  }
}

/// Adds the bytes of each node's tails to the item after its own. Returns the longest row.
std::uint32_t add_tails(const Subdivision& subdivision, const ScalePlan& scale, Direction direction,
                        LabelsLayout& layout, Loops& loops) {
  std::span<const Node> nodes = subdivision.nodes;
  return std::ranges::max(
      map_ranges(loops, nodes.size(), pass_grain / 2, [&](auto begin, auto end) {
        std::uint32_t longest = 0;
        for (std::uint32_t i = begin; i < end; ++i) {
          std::uint64_t in_tails = 0;
          for (std::uint32_t position = nodes[i].begin; position < nodes[i].separator_end;
               ++position) {
            const std::uint32_t blocks = scale.blocks_of(direction, i, position);
            in_tails += blocks - layout.in_head(scale, blocks);
            longest = std::max(longest, blocks);
          }
          layout.first_tail[direction * nodes.size() + i + 1] += in_tails * scale.block_bytes();
        }
        return longest;
      }));
}

}  // namespace

LabelsLayout size_labels(const Subdivision& subdivision, std::span<const ScalePlan> scales,
                         std::size_t directions, Heads heads, Loops& loops) {
  LabelsLayout layout{directions};
  index::LabelsHeader& header = layout.header;
  header.vertices = directions * subdivision.order.size();
  header.entry_bytes = scales[0].scale.encoder.entry_bytes;
  header.dense_top = scales.back().dense() ? 1 : 0;
  header.mask_words = words_for(scales[0].most_columns);
  for (const ScalePlan& plan : scales) {
    layout.scales.push_back({plan.scale.code, plan.scale.certified_from, plan.scale.hi,
                             static_cast<std::uint32_t>(blocks_for(plan.most_columns)),
                             header.bitmap_words});
    header.bitmap_words += plan.bitmap_words();
  }
  // No block then straddles two cache lines.
  header.bitmap_words += header.bitmap_words % 2;
  header.head_bytes = sizeof(index::Head) + 8 * header.bitmap_words;
  if (scales.back().dense() && heads == Heads::with_blocks)
    add_blocks_to_heads(subdivision, scales, header, loops);

  layout.first_tail.resize(directions * subdivision.nodes.size() + 1);
  for (const ScalePlan& scale : scales) {
    layout.max_probes += index::probes_for(add_tails(subdivision, scale, forward, layout, loops),
                                           header.entry_bytes);
    if (directions == 2) add_tails(subdivision, scale, backward, layout, loops);
  }
  std::partial_sum(layout.first_tail.begin(), layout.first_tail.end(), layout.first_tail.begin());
  return layout;
}

void place_labels(const NodeMap& node_map, LabelsLayout& layout, Placer& placer) {
  index::LabelsHeader& header = layout.header;
  header.scales = placer.place<index::LabelScale>(layout.scales.size());
  header.nodes =
      placer.place_nodes(node_map, index::MaskPlaces::record_bytes(header, layout.scales));
  header.heads = placer.place<std::byte>(std::uint64_t{header.vertices} * header.head_bytes);
  header.tails = placer.place<std::byte>(layout.first_tail.back());
  placer.keep_readable(header.tails.offset + header.tails.count +
                       header.tail_bound(layout.scales.back().blocks));
}

bool fits_exit_labels(const Shape& shape, const ScalePlan& scale, Loops& loops) {
  const auto shallow = [](const Node& node) { return node.level() <= index::most_exit_levels; };
  return blocks_for(scale.most_columns) <= index::most_exit_row_blocks &&
         all_blocks(shape.subdivision, scale, loops) >> index::exit_row_bits == 0 &&
         std::ranges::all_of(shape.subdivision.nodes, shallow);
}

ExitLayout lay_out_exit_labels(const Shape& shape, const ScalePlan& scale, std::size_t directions,
                               Placer& placer) {
  std::vector<std::uint32_t> first_block(scale.columns.size() + 1);
  for (std::size_t i = 0; i < scale.columns.size(); ++i)
    first_block[i + 1] =
        first_block[i] + blocks_for(scale.columns[i].end) * shape.node(i).separator_size();
  const std::uint32_t entry_bytes = scale.scale.encoder.entry_bytes;
  return {directions,
          {entry_bytes, scale.scale.code,
           placer.place_nodes(shape.node_map, sizeof(index::FrontBlocks)),
           placer.place<std::byte>(directions * shape.all_vertices() *
                                   index::exit_head_bytes(entry_bytes)),
           placer.place<std::byte>(directions * (first_block.back() + index::most_exit_row_blocks) *
                                   scale.block_bytes())},
          std::move(first_block),
          index::probes_for(2 * blocks_for(scale.most_columns), entry_bytes) + 1};
}

}  // namespace keyportal::stages
