// A vertex has a head of fixed size and a tail. The head holds its home, a bitmap of the blocks in
// its reach, and the first blocks of the dense top scale. The tail holds the blocks in reach, scale
// by scale, and the rest of the top scale. So a query waits for memory twice at most.
#include <algorithm>
#include <numeric>

#include "stages/freeze/labels_writer.hpp"

namespace keyportal::stages {
namespace {

std::uint32_t words_for(std::uint32_t blocks) { return (blocks + 63) / 64; }

void plan_scales(const Labelling& labelling, LabelsPlan& plan) {
  index::LabelsHeader& header = plan.header;
  for (const ScaleRows& rows : labelling.scales) {
    std::uint32_t columns = 0;
    for (const NodeRows& node : rows.of_node) columns = std::max(columns, node.end_column);
    const auto blocks = static_cast<std::uint32_t>(blocks_for(columns));
    plan.scales.push_back(
        {rows.scale.code, rows.scale.certified_from, rows.scale.hi, blocks, header.bitmap_words});
    if (rows.density != Density::dense) header.bitmap_words += words_for(blocks);
  }
  // No block then straddles two cache lines.
  header.bitmap_words += header.bitmap_words % 2;
  if (labelling.scales[0].has_front_blocks()) header.mask_words = words_for(plan.scales[0].blocks);
}

/// The largest head, up to two cache lines, that the top scale's rows mostly fill.
void plan_heads(const Labelling& labelling, index::LabelsHeader& header) {
  const std::uint32_t fixed = sizeof(index::Head) + 8 * header.bitmap_words;
  header.head_bytes = fixed;
  if (header.dense_top == 0 || labelling.small_heads) return;
  const ScaleRows& top = labelling.scales.back();
  double blocks = 0;
  for (const NodeRows& node : top.of_node) blocks += node.blocks;
  for (const std::uint32_t bytes : {32, 64, 128}) {
    if (bytes == 128 && header.head_blocks > 0 && labelling.scales.size() > 1) break;
    const std::uint32_t room = (bytes - std::min(bytes, fixed)) / top.block_bytes();
    if (room == 0 ||
        room > blocks / std::max<std::size_t>(labelling.subdivision->order.size(), 1) + 0.5)
      continue;
    header.head_bytes = bytes;
    header.head_blocks = room;
  }
}

/// Also counts the probes.
void plan_tails(const Labelling& labelling, LabelsPlan& plan) {
  const std::vector<Node>& nodes = labelling.subdivision->nodes;
  plan.first_tail.assign(labelling.ways().size() * nodes.size() + 1, 0);
  for (const Way way : labelling.ways()) {
    for (const ScaleRows& rows : labelling.of(way)) {
      // The rows of a node are equally long in a dense scale.
      const std::uint32_t in_head = rows.density == Density::dense ? plan.header.head_blocks : 0;
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        const NodeRows& node = rows.of_node[i];
        const std::uint32_t in_heads =
            std::min(node.most_blocks, in_head) * nodes[i].separator_size();
        plan.first_tail[way * nodes.size() + i + 1] +=
            (node.blocks - in_heads) * rows.block_bytes();
      }
      if (way == forward) plan.max_probes += longest_scan(rows);
    }
  }
  std::partial_sum(plan.first_tail.begin(), plan.first_tail.end(), plan.first_tail.begin());
}

}  // namespace

std::uint64_t longest_scan(const ScaleRows& rows) {
  std::uint32_t longest = 0;
  for (const NodeRows& node : rows.of_node) longest = std::max(longest, node.most_blocks);
  return (longest * rows.block_bytes() + index::probe_bytes - 1) / index::probe_bytes;
}

LabelsPlan plan_labels(const Labelling& labelling, Placer& placer) {
  LabelsPlan plan{labelling};
  index::LabelsHeader& header = plan.header;
  header.vertices = labelling.ways().size() * labelling.subdivision->order.size();
  header.entry_bytes = labelling.scales[0].scale.encoder.entry_bytes;
  header.dense_top = labelling.scales.back().density == Density::dense ? 1 : 0;
  plan_scales(labelling, plan);
  plan_heads(labelling, header);
  plan_tails(labelling, plan);
  const std::uint64_t record_bytes = index::MaskPlaces::record_bytes(
      header, plan.scales, std::ranges::all_of(labelling.scales, &ScaleRows::has_front_blocks));
  header.scales = placer.place<index::LabelScale>(plan.scales.size());
  header.nodes = placer.place_nodes(*labelling.node_map, record_bytes);
  header.heads = placer.place<std::byte>(std::uint64_t{header.vertices} * header.head_bytes);
  header.tails = placer.place<std::byte>(plan.first_tail.back());
  placer.keep_readable(header.tails.offset + header.tails.count +
                       header.tail_bound(plan.scales.back().blocks));
  return plan;
}

}  // namespace keyportal::stages
