// The section starts out zeroed, and every byte written depends on the plan alone.
#include <algorithm>
#include <cstring>

#include "stages/freeze/labels_writer.hpp"

namespace keyportal::stages {
namespace {

constexpr std::size_t nodes_a_task = 1024;

/// Bitmap words and blocks are whole multiples of 8 and 16 bytes, and mostly a few of them: a call
/// of memcpy would take longer than this loop.
template <std::size_t unit>
std::byte* copy_units(const void* from, std::size_t bytes, std::byte* to) {
  for (std::size_t i = 0; i < bytes; i += unit) {
    std::memcpy(to + i, static_cast<const std::byte*>(from) + i, unit);
    asm("");  // Keeps the compiler from making it such a call.
  }
  return to + bytes;
}

class LabelsWriter {
 public:
  LabelsWriter(const LabelsPlan& plan, std::span<std::byte> section)
      : labelling_(plan.labelling),
        subdivision_(*labelling_.subdivision),
        plan_(plan),
        header_(plan.header),
        section_(section) {}

  /// rows_of(scale) gives the node's rows.
  template <class RowsOf>
  void write_node(std::uint32_t index, const RowsOf& rows_of) const {
    const Node& node = subdivision_.nodes[index];
    std::byte* record = node_record(*labelling_.node_map, node.key, section_, header_.nodes);
    write_ends(index, rows_of(0), record);
    std::array<const StoredRow*, index::max_label_scales> rows{};
    for (std::size_t scale = 0; scale < labelling_.scales.size(); ++scale) {
      rows[scale] = rows_of(scale).first;
    }
    std::uint64_t tail = plan_.first_tail[index];
    for (std::uint32_t position = node.begin; position < node.separator_end; ++position) {
      tail = write_vertex(node, position, {rows.data(), labelling_.scales.size()}, tail);
    }
  }

 private:
  void write_ends(std::uint32_t index, const NodeRows& lowest, std::byte* record) const {
    auto* words = reinterpret_cast<std::uint32_t*>(record);
    *words++ = labelling_.likeliest.empty() ? 0 : labelling_.likeliest[index];
    for (const ScaleRows& rows : labelling_.scales) *words++ = rows.of_node[index].end_column;
    if (header_.mask_words == 0) return;
    std::memcpy(record + header_.nodes.record_bytes - 8 * std::size_t{header_.mask_words},
                lowest.front_bitmap, 8 * lowest.words());
  }

  [[nodiscard]] std::byte* head_at(std::size_t position) const {
    const std::size_t vertex = subdivision_.order[position];
    return in(section_, header_.heads).data() + vertex * header_.head_bytes;
  }

  /// Moves each scale's row on to the next vertex, and returns where the next tail starts.
  [[nodiscard]] std::uint64_t write_vertex(const Node& node, std::uint32_t position,
                                           std::span<const StoredRow*> rows,
                                           std::uint64_t tail) const {
    constexpr std::uint32_t ahead = 8;
    if (position + ahead < header_.vertices) {
      __builtin_prefetch(head_at(position + ahead), 1);
      __builtin_prefetch(head_at(position + ahead) + header_.head_bytes - 1, 1);
    }
    std::byte* const head = head_at(position);
    std::byte* const bitmap = head + sizeof(index::Head);
    std::byte* const tails = in(section_, header_.tails).data();
    const std::size_t block_bytes = labelling_.scales[0].block_bytes();
    std::byte* next = tails + tail;
    index::Head start{node.key, tail | (node.leaf() ? index::Head::leaf_flag : 0)};
    for (std::size_t scale = 0; scale < rows.size(); ++scale) {
      const StoredRow& row = *std::exchange(rows[scale], rows[scale]->next(block_bytes));
      std::size_t in_head = 0;
      if (labelling_.scales[scale].density == Density::dense) {
        in_head = std::min(row.blocks, header_.head_blocks) * block_bytes;
        copy_units<16>(row.entries(), in_head, bitmap + 8 * std::size_t{header_.bitmap_words});
      } else {
        copy_units<8>(row.bitmap().data(), row.bitmap().size_bytes(),
                      bitmap + 8 * std::size_t{plan_.scales[scale].first_word});
      }
      next = copy_units<16>(row.entries() + in_head, row.blocks * block_bytes - in_head, next);
      start.tail_and_roles |= std::uint64_t{row.is_portal} << (index::Head::role_shift + scale);
    }
    std::memcpy(head, &start, sizeof start);
    return next - tails;
  }

  const Labelling& labelling_;
  const Subdivision& subdivision_;
  const LabelsPlan& plan_;
  const index::LabelsHeader& header_;
  std::span<std::byte> section_;
};

}  // namespace

void write_labels(const LabelsPlan& plan, std::span<std::byte> section, Executor& executor) {
  write_array(plan.scales, section, plan.header.scales);
  write_array(plan.labelling.node_map->pilots, section, plan.header.nodes.pilots);
  const LabelsWriter writer(plan, section);
  const std::span<const ScaleRows> scales = plan.labelling.scales;
  if (scales[0].stream) {
    const auto write = [&](std::uint32_t node, const NodeRows& rows) {
      writer.write_node(
          node, [&](std::size_t /*scale*/) -> auto& { return rows; });
    };
    return scales[0].stream(write, executor);
  }
  for_ranges(executor, scales[0].of_node.size(), nodes_a_task, [&](auto begin, auto end) {
    for (std::size_t node = begin; node < end; ++node) {
      writer.write_node(
          node, [&](std::size_t scale) -> auto& { return scales[scale].of_node[node]; });
    }
  });
}

}  // namespace keyportal::stages
