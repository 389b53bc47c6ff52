#include "stages/fill/labels_writer.hpp"

#include <algorithm>
#include <keyportal/errors.hpp>

namespace keyportal::stages {
namespace {

/// Calls visit(position, its head, the offset of its tail) for each vertex of a node's separator.
template <class Visit>
void for_vertices(const LabelsWriter& writer, Direction direction, std::uint32_t index,
                  const Visit& visit) {
  constexpr std::uint32_t ahead = 8;
  const auto& [subdivision, scales, layout, section] = writer;
  const std::size_t head_bytes = layout.header.head_bytes;
  std::byte* const heads =
      in(section, layout.header.heads).data() + direction * subdivision.order.size() * head_bytes;
  std::uint64_t tail = layout.first_tail[direction * subdivision.nodes.size() + index];
  for (std::uint32_t at = subdivision.nodes[index].begin;
       at < subdivision.nodes[index].separator_end; ++at) {
    if (at + ahead < subdivision.order.size()) {
      __builtin_prefetch(heads + subdivision.order[at + ahead] * head_bytes, 1);
      __builtin_prefetch(heads + (subdivision.order[at + ahead] + 1) * head_bytes - 1, 1);
    }
    visit(at, heads + subdivision.order[at] * head_bytes, tail);
    for (const ScalePlan& scale : scales) {
      const std::uint32_t blocks = scale.blocks_of(direction, index, at);
      tail += (blocks - layout.in_head(scale, blocks)) * scale.block_bytes();
    }
  }
}

RowPlace place_within(const LabelsWriter& writer, std::size_t scale, Direction direction,
                      std::uint32_t index, std::uint32_t position, std::byte* head,
                      std::uint64_t tail) {
  const LabelsLayout& layout = writer.layout;
  for (const ScalePlan& lower : writer.scales.first(scale))
    tail += lower.row_blocks[direction][position] * lower.block_bytes();
  auto* const bitmap = reinterpret_cast<std::uint64_t*>(head + sizeof(index::Head));
  return {bitmap + layout.scales[scale].first_word,
          in(writer.section, layout.header.tails).data() + tail,
          reinterpret_cast<std::byte*>(bitmap + layout.header.bitmap_words),
          layout.in_head(writer.scales[scale],
                         writer.scales[scale].blocks_of(direction, index, position))};
}

/// Calls visit(position, place, blocks) for each of a node's rows in one scale.
template <class Visit>
void for_places(const LabelsWriter& writer, std::size_t scale, Direction direction,
                std::uint32_t index, const Visit& visit) {
  for_vertices(
      writer, direction, index, [&](std::uint32_t position, std::byte* head, std::uint64_t tail) {
        visit(position, place_within(writer, scale, direction, index, position, head, tail),
              writer.scales[scale].blocks_of(direction, index, position));
      });
}

}  // namespace

void LabelsWriter::write_directory(const NodeMap& node_map,
                                   std::span<const index::NodeScales> of_node,
                                   Executor& executor) const {
  write_array(layout.scales, section, layout.header.scales);
  write_array(node_map.pilots, section, layout.header.nodes.pilots);
  const index::MaskPlaces masks(layout.header, layout.scales);
  for_nodes(subdivision, executor, [&](std::uint32_t index) {
    const Node& node = subdivision.nodes[index];
    std::byte* const record = node_record(node_map, node.key, section, layout.header.nodes);
    if (!of_node.empty()) new (record) index::NodeScales(of_node[index]);
    for (std::size_t scale = 0; scale < scales.size(); ++scale) {
      new (record + 4 * (1 + scale)) std::uint32_t(scales[scale].columns[index].end);
      const auto mask = scales[scale].mask_of(index);
      copy_units<8>(mask.data(), mask.size_bytes(), record + masks.start[scale]);
    }
    for (const Direction direction : first_directions(layout.directions)) {
      for_vertices(
          *this, direction, index,
          [&](std::uint32_t position, std::byte* head, std::uint64_t tail) {
            for (std::size_t scale = 0; scale < scales.size(); ++scale)
              tail |= std::uint64_t{scales[scale].roles[position].is_portal}
                      << (index::Head::role_shift + scale);
            new (head) index::Head{node.key, tail | (node.leaf() ? index::Head::leaf_flag : 0)};
          });
    }
  });
}

RowPlace LabelsWriter::place(std::size_t scale, Direction direction, std::uint32_t index,
                             std::uint32_t position) const {
  std::byte* const head = in(section, layout.header.heads).data() +
                          (direction * subdivision.order.size() + subdivision.order[position]) *
                              layout.header.head_bytes;
  return place_within(*this, scale, direction, index, position, head,
                      reinterpret_cast<index::Head*>(head)->tail());
}

Destination LabelsWriter::destination(std::size_t scale, Direction direction) const {
  return [*this, scale, direction](const SweptNode& swept) {
    const ScalePlan& plan = scales[scale];
    for_places(*this, scale, direction, swept.index,
               [&](auto position, const RowPlace& place, auto blocks) {
                 const std::size_t row = position - subdivision.nodes[swept.index].begin;
                 if (encode_row(swept, row, plan, plan.scale.encoder, place) != blocks)
                   throw Error("a row is not as long as it was planned");
               });
  };
}

void LabelsWriter::copy(const StoredRows& rows, Executor& executor) const {
  const std::size_t block_bytes = scales[0].block_bytes();
  for_nodes(subdivision, executor, [&](std::uint32_t index) {
    for_places(*this, 0, forward, index, [&](auto position, const RowPlace& place, auto blocks) {
      const std::size_t in_head = place.in_head * block_bytes;
      copy_units<8>(rows.bitmap(position).data(), 8 * rows.words,
                    reinterpret_cast<std::byte*>(place.bitmap));
      copy_units<16>(rows.entries[position], in_head, place.head);
      copy_units<16>(rows.entries[position] + in_head, blocks * block_bytes - in_head,
                     place.entries);
    });
  });
}

StoredRows LabelsWriter::written(std::size_t scale, Executor& executor) const {
  StoredRows rows(scales[scale], executor);
  for_nodes(subdivision, executor, [&](std::uint32_t index) {
    for_places(
        *this, scale, forward, index, [&](auto position, const RowPlace& place, auto /*blocks*/) {
          std::copy_n(place.bitmap, rows.words, rows.bitmaps.begin() + position * rows.words);
          rows.entries[position] = place.entries;
        });
  });
  return rows;
}

}  // namespace keyportal::stages
