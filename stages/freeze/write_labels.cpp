// The section starts out zeroed, and every byte written depends on the plan alone.
#include <algorithm>
#include <cstring>

#include "stages/classes/key_portals.hpp"
#include "stages/freeze/labels.hpp"

namespace keyportal::stages {
namespace {

class LabelsWriter {
 public:
  LabelsWriter(const Labelling& labelling, const LabelsPlan& plan, std::span<std::byte> section)
      : labelling_(labelling), plan_(plan), header_(plan.header), section_(section) {}

  void write_node(std::uint32_t index) const {
    const Node& node = labelling_.subdivision.nodes[index];
    std::byte* record = labelling_.node_map.record(header_.nodes, node.key, section_);
    if (labelling_.segmented()) {
      write_paths(index, record);
    } else {
      write_ends(index, record);
    }
    std::uint64_t tail = plan_.first_tail[index];
    for (std::uint32_t row = 0; row < node.separator_size(); ++row)
      tail = write_vertex(index, row, tail);
  }

 private:
  void write_paths(std::uint32_t index, std::byte* record) const {
    index::SegmentedNode stored;
    for (std::size_t i = 0; i < index::max_paths && labelling_.paths[index][i] != none; ++i) {
      stored.first[i] = plan_.first_segment[labelling_.paths[index][i]];
      stored.end[i] = plan_.first_segment[labelling_.paths[index][i] + 1];
    }
    std::memcpy(record, &stored, sizeof stored);
  }

  void write_ends(std::uint32_t index, std::byte* record) const {
    auto* words = reinterpret_cast<std::uint32_t*>(record);
    *words++ = labelling_.likeliest.empty() ? 0 : labelling_.likeliest[index];
    for (const ScaleRows& rows : labelling_.scales) *words++ = rows.of_node[index].end_column;
    if (header_.mask_words == 0) return;
    const NodeRows& lowest = labelling_.scales[0].of_node[index];
    std::memcpy(record + header_.nodes.record_bytes - 8 * std::size_t{header_.mask_words},
                lowest.front_blocks, 8 * lowest.front_words());
  }

  /// Returns where the next tail starts.
  [[nodiscard]] std::uint64_t write_vertex(std::uint32_t index, std::uint32_t row,
                                           std::uint64_t tail) const {
    const Node& node = labelling_.subdivision.nodes[index];
    const std::size_t vertex = labelling_.subdivision.order[node.begin + row];
    std::byte* head = in(section_, header_.heads).data() + vertex * header_.head_bytes;
    std::byte* const tails = in(section_, header_.tails).data();
    auto* bitmap = reinterpret_cast<std::uint64_t*>(head + sizeof(index::Head));
    std::byte* next = tails + tail;
    index::Head start{node.key, tail | (node.leaf() ? index::Head::leaf_flag : 0)};
    for (std::size_t scale = 0; scale < labelling_.scales.size(); ++scale) {
      const ScaleRows& rows = labelling_.scales[scale];
      const NodeRows& of_node = rows.of_node[index];
      const std::byte* entries = of_node.entries + of_node.first_block[row] * rows.block_bytes();
      const auto blocks = of_node.blocks_of(row);
      std::size_t in_head = 0;
      if (rows.reading == Reading::dense) {
        in_head = std::min<std::size_t>(blocks.size(), header_.head_blocks) * rows.block_bytes();
        std::copy_n(entries, in_head, head + sizeof start + 8 * std::size_t{header_.bitmap_words});
      } else {
        std::uint64_t* words = bitmap + plan_.scales[scale].first_word;
        for (const std::size_t block : blocks)
          words[block / 64] |= std::uint64_t{1} << (block % 64);
      }
      next = std::copy(entries + in_head, entries + blocks.size() * rows.block_bytes(), next);
      if (of_node.is_portal[row])
        start.tail_and_roles |= std::uint64_t{1} << (index::Head::role_shift + scale);
    }
    std::memcpy(head, &start, sizeof start);
    return next - tails;
  }

  const Labelling& labelling_;
  const LabelsPlan& plan_;
  const index::LabelsHeader& header_;
  std::span<std::byte> section_;
};

void write_tables(const Labelling& labelling, const LabelsPlan& plan, std::span<std::byte> section,
                  Executor& executor) {
  std::vector<std::size_t> tables;
  for (std::size_t i = 0; i < plan.segments.size(); ++i) {
    if (plan.segments[i].classes > 0) tables.push_back(i);
  }
  for_items(executor, true, tables.size(), [&](std::size_t table, Executor& inner) {
    const Segment& segment = labelling.segments[tables[table]];
    const index::Segment& stored = plan.segments[tables[table]];
    inner.enter("key portals", labelling.subdivision.nodes[segment.node].level());
    std::copy(segment.class_of.begin(), segment.class_of.end(),
              in(section, stored.class_of).begin());
    fill_key_portals(labelling.subdivision, labelling.scales[0], segment, in(section, stored.keys),
                     inner);
  });
}

}  // namespace

void write_labels(const Labelling& labelling, const LabelsPlan& plan, std::span<std::byte> section,
                  Executor& executor) {
  const index::LabelsHeader& header = plan.header;
  std::copy(plan.scales.begin(), plan.scales.end(), in(section, header.scales).begin());
  std::copy(plan.segments.begin(), plan.segments.end(), in(section, header.segments).begin());
  labelling.node_map.write(header.nodes, section);
  const LabelsWriter writer(labelling, plan, section);
  for_ranges(executor, labelling.subdivision.nodes.size(), 1024, [&](auto begin, auto end) {
    for (std::size_t node = begin; node < end; ++node) writer.write_node(node);
  });
  write_tables(labelling, plan, section, executor);
}

}  // namespace keyportal::stages
