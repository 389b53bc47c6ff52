// The labels of one subdivision, ready for queries.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/src/index/key_lines.hpp"

namespace keyportal::index {

struct Labels {
  /// `of_scale` is empty, or has the key lines of each scale.
  /// Throws OracleFileError unless every query stays inside the section.
  Labels(const Section& of, const LabelsHeader& stored,
         std::span<const KeyLinesHeader> of_scale = {});

  void check_tails(const Section& of) const;

  [[nodiscard]] const Head& head(std::uint32_t vertex) const {
    return *reinterpret_cast<const Head*>(heads + std::size_t{vertex} * header.head_bytes);
  }
  /// Asks for both lines of a head at once.
  void prefetch_head(std::uint32_t vertex) const {
    const auto* start = reinterpret_cast<const std::byte*>(&head(vertex));
    __builtin_prefetch(start);
    __builtin_prefetch(start + header.head_bytes - 1);
  }
  void prefetch_classes(std::uint32_t vertex) const {
    for (const KeyLines& scale : key_lines) scale.prefetch(vertex);
  }
  [[nodiscard]] const std::byte* node(const Head& u, const Head& v) const {
    return nodes.find(common_ancestor(u.home, v.home));
  }
  /// Where a query starts whose ends are separated by the node with this record.
  [[nodiscard]] std::uint32_t first_scale(const void* record, ScaleRange likely) const {
    const auto own = load<NodeScales>(record);
    const std::uint32_t highest = scales.size() - 1 - own.left_out;
    return std::min(
        {std::uint32_t{std::max(own.likeliest, likely.lowest)}, likely.highest(), highest});
  }
  [[nodiscard]] static const std::uint64_t* bitmap(const Head& of) {
    return reinterpret_cast<const std::uint64_t*>(&of + 1);
  }
  [[nodiscard]] bool dense(std::uint32_t scale) const { return scale == dense_scale; }

  /// The stored blocks that come before the bits of bitmap word `word`.
  [[nodiscard]] static std::uint32_t blocks_before(const Head& of, std::uint32_t word) {
    std::uint32_t count = 0;
    for (std::uint32_t i = 0; i < word; ++i) count += std::popcount(bitmap(of)[i]);
    return count;
  }
  template <class Entry>
  [[nodiscard]] const Entry* tail_block(const Head& of, std::size_t place) const {
    return reinterpret_cast<const Entry*>(tails + of.tail()) + place * block_entries;
  }
  template <class Entry>
  [[nodiscard]] const Entry* head_blocks(const Head& of) const {
    return reinterpret_cast<const Entry*>(bitmap(of) + header.bitmap_words);
  }

  /// Null where the block is out of the vertex's reach.
  template <class Entry>
  [[nodiscard, gnu::always_inline]] const Entry* find_block(const Head& of, std::uint32_t scale,
                                                            std::uint32_t block) const {
    if (dense(scale)) {
      if (block < header.head_blocks) return head_blocks<Entry>(of) + block * block_entries;
      return tail_block<Entry>(of,
                               blocks_before(of, header.bitmap_words) + block - header.head_blocks);
    }
    const std::uint32_t word = scales[scale].first_word + block / 64;
    const std::uint64_t up_to_block = bitmap(of)[word] << (63 - block % 64);
    if (up_to_block >> 63 == 0) return nullptr;
    return tail_block<Entry>(of, blocks_before(of, word) + std::popcount(up_to_block) - 1);
  }

  [[nodiscard]] VertexRole role(std::uint32_t vertex, std::uint64_t scale) const;

  LabelsHeader header;
  std::span<const LabelScale> scales;
  std::uint32_t dense_scale;
  Nodes nodes;
  MaskPlaces masks;
  const std::byte* heads;
  const std::byte* tails;
  /// For each scale; empty where none has a table.
  std::vector<KeyLines> key_lines;
};

}  // namespace keyportal::index
