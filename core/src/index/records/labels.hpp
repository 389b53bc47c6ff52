// Labels: the distances from each vertex of one subdivision to its portals, in every scale.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "core/src/index/records/array.hpp"
#include "core/src/index/records/code.hpp"

namespace keyportal::index {

inline constexpr std::uint32_t max_label_scales = 12;

struct LabelScale {
  Code code;
  /// An answer of at least this much proves that no lower scale is needed.
  double certified_from = 0;
  /// An answer of at most this much proves that no higher scale is needed.
  double hi = infinity;
  /// The longest row, in blocks, before those out of reach are left out.
  std::uint32_t blocks = 0;
  /// Where this scale's bits start in a vertex's bitmap. A dense scale has no bits.
  std::uint32_t first_word = 0;
};
static_assert(is_record<Code, 32> && is_record<LabelScale, 56>);

/// The start of a vertex's head. Its bitmap follows, and then the first blocks of the dense scale.
struct Head {
  NodeKey home = 0;
  /// The tail's offset in the low 48 bits, then a portal flag for each scale; the top bit marks
  /// a vertex inside a leaf.
  std::uint64_t tail_and_roles = 0;

  static constexpr int role_shift = 48;
  static constexpr std::uint64_t leaf_flag = std::uint64_t{1} << 63;

  [[nodiscard]] std::uint64_t tail() const {
    return tail_and_roles & ((std::uint64_t{1} << role_shift) - 1);
  }
};
static_assert(is_record<Head, 16>);

/// A query reads at most this many separators of a subdivision: P(X), and those that hold B(X).
inline constexpr std::uint32_t most_front_separators = 6;

/// The scales for the pairs that a node separates. Counted so that all zeros allow every scale.
struct NodeScales {
  std::uint16_t likeliest = 0;
  /// This many of the highest scales have no portals in the node, as its vertices are too close.
  std::uint16_t left_out = 0;
};
static_assert(is_record<NodeScales, 4>);

struct Segment;

/// A node's record is 32-bit words: its NodeScales, then the columns that
/// the node's vertices share in each scale. With `mask_words`, the record ends in a bitmap of the
/// lowest scale's blocks that hold B(X) and P(X). See also MaskPlaces.
struct LabelsHeader {
  std::uint32_t vertices = 0;
  std::uint32_t entry_bytes = 0;
  std::uint32_t head_bytes = 0;
  std::uint32_t head_blocks = 0;
  std::uint32_t bitmap_words = 0;
  std::uint32_t mask_words = 0;
  /// The last scale keeps every block.
  std::uint32_t dense_top = 0;
  /// This and `segments` are for old_formats/.
  std::uint32_t segmented = 0;
  Array<LabelScale> scales;
  NodeTable nodes;
  Array<std::byte> heads;
  Array<std::byte> tails;
  Array<Segment> segments;

  /// No query reads further than this into a tail. The section ends with this much to spare.
  [[nodiscard]] std::uint64_t tail_bound(std::uint32_t top_blocks) const {
    const std::uint64_t blocks = (std::uint64_t{bitmap_words} + mask_words) * 64 + top_blocks;
    return blocks * block_entries * entry_bytes;
  }
};
static_assert(is_record<LabelsHeader, 152>);

/// Where a node's record has the mask of each scale: a bit for each block with a portal that serves
/// a vertex of the front. The higher scales have theirs before the lowest's, if the records are
/// long enough for them all.
struct MaskPlaces {
  MaskPlaces() = default;
  MaskPlaces(const LabelsHeader& header, std::span<const LabelScale> scales) {
    if (header.mask_words == 0) return;
    start[0] = header.nodes.record_bytes - 8 * header.mask_words;
    if (header.nodes.record_bytes < record_bytes(header, scales)) return;
    for (std::size_t scale = 1; scale < scales.size(); ++scale)
      start[scale] = start[scale - 1] - 8 * words_of(scales[scale]);
  }

  static std::uint64_t words_of(const LabelScale& scale) {
    return (std::uint64_t{scale.blocks} + 63) / 64;
  }
  static std::uint64_t record_bytes(const LabelsHeader& header,
                                    std::span<const LabelScale> scales) {
    std::uint64_t words = (scales.size() + 2) / 2 + header.mask_words;
    for (std::size_t scale = 1; scale < scales.size(); ++scale) words += words_of(scales[scale]);
    return 8 * words;
  }

  /// In bytes; 0 for a scale that has no mask.
  std::array<std::uint64_t, max_label_scales> start{};
};

}  // namespace keyportal::index
