// The section starts out zeroed, and every byte written depends on the plan alone.
#include <algorithm>
#include <cstring>
#include <keyportal/errors.hpp>

#include "stages/freeze/labels_writer.hpp"

namespace keyportal::stages {
namespace {

constexpr std::size_t nodes_written_a_task = 1024;

/// Bitmap words and blocks are whole multiples of 8 and 16 bytes, and mostly a few of them: a call
/// of memcpy would take longer than this loop.
template <std::size_t unit>
void copy_units(const void* from, std::size_t bytes, std::byte* to) {
  for (std::size_t i = 0; i < bytes; i += unit) {
    std::memcpy(to + i, static_cast<const std::byte*>(from) + i, unit);
    asm("");  // Keeps the compiler from making it such a call.
  }
}

class LabelsWriter {
 public:
  LabelsWriter(const LabelsPlan& plan, Way way, std::span<std::byte> section)
      : labelling_(plan.labelling),
        way_(way),
        scales_(labelling_.of(way)),
        subdivision_(*labelling_.subdivision),
        plan_(plan),
        header_(plan.header),
        section_(section) {}

  /// Each scale writes its own bytes, so that all can do so at once. The lowest also writes what
  /// belongs to none.
  void write_node(std::uint32_t index, std::size_t scale, const NodeRows& rows) const {
    const Node& node = subdivision_.nodes[index];
    if (way_ == forward) write_record(index, scale, rows);
    const StoredRow* row = rows.first;
    std::uint64_t tail = plan_.first_tail[way_ * subdivision_.nodes.size() + index];
    for (std::uint32_t position = node.begin; position < node.separator_end; ++position) {
      tail = write_vertex(node, position, scale, *row, tail);
      row = row->next(block_bytes_);
    }
  }

 private:
  void write_record(std::uint32_t index, std::size_t scale, const NodeRows& own) const {
    if (scale != 0 && masks_.start[scale] == 0) return;
    std::byte* record =
        node_record(*labelling_.node_map, subdivision_.nodes[index].key, section_, header_.nodes);
    if (masks_.start[scale] != 0)
      copy_units<8>(own.front_bitmap, 8 * own.words(), record + masks_.start[scale]);
    if (scale != 0) return;
    if (labelling_.scales.size() > 1) {
      const auto left_out = labelling_.scales.size() - 1 - labelling_.highest[index];
      new (record)
          index::NodeScales{labelling_.likeliest[index], static_cast<std::uint16_t>(left_out)};
    }
    auto* words = reinterpret_cast<std::uint32_t*>(record + sizeof(index::NodeScales));
    for (const ScaleRows& rows : labelling_.scales) *words++ = rows.of_node[index].end_column;
  }

  [[nodiscard]] std::byte* head_at(std::size_t position) const {
    const std::size_t vertex = way_ * subdivision_.order.size() + subdivision_.order[position];
    return in(section_, header_.heads).data() + vertex * header_.head_bytes;
  }

  [[nodiscard]] std::size_t bytes_in_head(const ScaleRows& rows, std::uint32_t blocks) const {
    return rows.density == Density::dense ? std::min(blocks, header_.head_blocks) * block_bytes_
                                          : 0;
  }

  /// Returns where the next vertex's tail starts.
  [[nodiscard]] std::uint64_t write_vertex(const Node& node, std::uint32_t position,
                                           std::size_t scale, const StoredRow& row,
                                           std::uint64_t tail) const {
    constexpr std::uint32_t ahead = 8;
    if (position + ahead < subdivision_.order.size()) {
      __builtin_prefetch(head_at(position + ahead), 1);
      __builtin_prefetch(head_at(position + ahead) + header_.head_bytes - 1, 1);
    }
    std::byte* const head = head_at(position);
    index::Head start{node.key, tail | (node.leaf() ? index::Head::leaf_flag : 0)};
    for (std::size_t other = 0; other < scales_.size(); ++other) {
      const ScaleRows& rows = scales_[other];
      const RowSize size = rows.of_position.empty() ? RowSize{row.blocks, row.is_portal}
                                                    : rows.of_position[position];
      if (other == scale) {
        if (size.blocks != row.blocks) throw Error("a row is not as long as it was planned");
        write_row(scale, row, head + sizeof start, in(section_, header_.tails).data() + tail);
      }
      tail += size.blocks * block_bytes_ - bytes_in_head(rows, size.blocks);
      start.tail_and_roles |= std::uint64_t{size.is_portal} << (index::Head::role_shift + other);
    }
    if (scale == 0) std::memcpy(head, &start, sizeof start);
    return tail;
  }

  void write_row(std::size_t scale, const StoredRow& row, std::byte* bitmap,
                 std::byte* tail) const {
    const std::size_t in_head = bytes_in_head(scales_[scale], row.blocks);
    copy_units<8>(row.bitmap().data(), row.bitmap().size_bytes(),
                  bitmap + 8 * std::size_t{plan_.scales[scale].first_word});
    copy_units<16>(row.entries(), in_head, bitmap + 8 * std::size_t{header_.bitmap_words});
    copy_units<16>(row.entries() + in_head, row.blocks * block_bytes_ - in_head, tail);
  }

  const Labelling& labelling_;
  Way way_;
  std::span<const ScaleRows> scales_;
  const Subdivision& subdivision_;
  const LabelsPlan& plan_;
  const index::LabelsHeader& header_;
  std::span<std::byte> section_;
  index::MaskPlaces masks_{header_, plan_.scales};
  std::size_t block_bytes_ = labelling_.scales[0].block_bytes();
};

}  // namespace

void write_labels(const LabelsPlan& plan, std::span<std::byte> section, Executor& executor) {
  write_array(plan.scales, section, plan.header.scales);
  write_array(plan.labelling.node_map->pilots, section, plan.header.nodes.pilots);
  const std::size_t scales = plan.labelling.scales.size();
  const std::size_t sweeps = scales * plan.labelling.ways().size();
  for_items(executor, true, sweeps, [&](std::size_t item, Executor& inner) {
    const std::size_t scale = item % scales;
    const Way way = plan.labelling.ways()[item / scales];
    const LabelsWriter writer(plan, way, section);
    const ScaleRows& rows = plan.labelling.of(way)[scale];
    const auto write = [&](std::uint32_t node, const NodeRows& own) {
      writer.write_node(node, scale, own);
    };
    if (rows.stream) {
      if (sweeps > 1) inner.enter_scale(scale, sweeps);
      return rows.stream(rows, write, inner);
    }
    for_ranges(inner, rows.of_node.size(), nodes_written_a_task, [&](auto begin, auto end) {
      for (std::size_t node = begin; node < end; ++node) write(node, rows.of_node[node]);
    });
  });
}

}  // namespace keyportal::stages
