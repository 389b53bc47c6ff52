// The records of the index section, exactly as they lie in a file. See docs/index-format.md.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/src/index/code.hpp"
#include "core/src/index/node_key.hpp"

namespace keyportal::index {

/// `count` items, `offset` bytes into the section.
template <class Item>
struct Array {
  std::uint64_t offset = 0;
  std::uint64_t count = 0;
};

/// One fixed-size record for each node of a subdivision, found by its key.
struct NodeTable {
  NodeHash hash;
  std::uint64_t record_bytes = 0;
  Array<std::uint16_t> pilots;
  Array<std::byte> records;
};

// Labels: the distances from each vertex of one subdivision to its portals, in every scale.

inline constexpr std::uint32_t max_label_scales = 12;

struct LabelScale {
  Code code;
  /// An answer of at least this much proves that no lower scale is needed.
  double settled_from = 0;
  /// An answer of at most this much proves that no higher scale is needed.
  double hi = infinity;
  /// The longest row, in blocks, before those out of reach are left out.
  std::uint32_t blocks = 0;
  /// Where this scale's bits start in a vertex's bitmap. A dense scale has no bits.
  std::uint32_t first_word = 0;
};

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

/// A run of neighbouring portals that one probe covers.
struct Segment {
  std::uint32_t first_column = 0;
  std::uint32_t end_column = 0;
  /// 0 where the segment is short enough to scan.
  std::uint32_t classes = 0;
  /// The vertex that `class_of` starts with.
  std::uint32_t first_vertex = 0;
  Array<std::uint32_t> class_of;
  /// The key portal of classes i >= j, from `first_column`, at i (i + 1) / 2 + j.
  Array<std::uint16_t> keys;
};

/// A query reads at most this many paths of a subdivision: P(X), and those that hold B(X).
inline constexpr std::uint32_t max_paths = 6;

/// A node's record in labels with segments: the segments of each path that a query reads.
struct SegmentedNode {
  std::uint32_t first[max_paths]{};
  std::uint32_t end[max_paths]{};
};

/// A node's record in other labels is 32-bit words: the scale to try first, then the columns that
/// the node's vertices share in each scale. With `mask_words`, the record ends in a bitmap of the
/// lowest scale's blocks that hold B(X) and P(X).
struct LabelsHeader {
  std::uint32_t vertices = 0;
  std::uint32_t entry_bytes = 0;
  std::uint32_t head_bytes = 0;
  std::uint32_t head_blocks = 0;
  std::uint32_t bitmap_words = 0;
  std::uint32_t mask_words = 0;
  /// The last scale keeps every block.
  std::uint32_t dense_top = 0;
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

// The table of classes, in front of the labels of the default method.

struct ClassMember {
  std::uint16_t of;
  /// The distance from the class's centre, rounded up; the largest value settles no pair.
  std::uint16_t offset;
};

/// Counted so that all zeros allow every scale.
struct ScaleRange {
  std::uint16_t lowest;
  std::uint16_t below_limit;

  [[nodiscard]] std::uint32_t highest() const { return max_label_scales - below_limit; }
};

/// What one value of an entry says.
struct ClassBound {
  /// The two centres are at most this far apart.
  double upper = 0;
  /// It settles the pairs whose offsets add up to less than this.
  std::uint32_t offsets_below = 0;
  /// The scales that the other pairs are likely to need.
  ScaleRange scales{};
};

struct ClassTableHeader {
  /// 0 where there is no table.
  std::uint64_t classes = 0;
  double offset_unit = 0;
  Array<ClassBound> bounds;
  Array<ClassMember> members;
  /// The entry of classes i >= j is at i (i + 1) / 2 + j.
  Array<std::uint8_t> entries;
};

// Connections: Thorup's labels.

struct ConnectionHead {
  NodeKey home = 0;
  /// In 32-bit words.
  std::uint32_t row = 0;
  /// The top bit marks a vertex inside a leaf.
  std::uint32_t component = 0;

  static constexpr std::uint32_t leaf_flag = std::uint32_t{1} << 31;
};

/// The levels of the paths that a query reads, and where each one's milestones start.
struct ConnectionNode {
  std::uint64_t levels = 0;
  std::uint32_t milestones[max_paths]{};
};

/// A row is the running count of connections after each level, in 16 bits each and padded to a
/// word, and then the connections: a stop on the path in the low half of a word, and the entry in
/// its high half or, for doubles, in the next two words.
struct ConnectionsHeader {
  Code code;
  std::uint64_t entry_bytes = 0;
  NodeTable nodes;
  Array<ConnectionHead> heads;
  Array<std::uint32_t> rows;
  /// How far along its path each stop lies.
  Array<double> milestones;
};

constexpr std::uint32_t connection_words(std::uint64_t entry_bytes) {
  return entry_bytes == 2 ? 1 : 3;
}
constexpr std::uint32_t count_words(NodeKey home) { return (level_of(home) + 2) / 2; }

// Covers: for each scale, the clusters that a vertex lies in.

/// A vertex with no home cluster has in its first member the contracted vertex that it belongs to.
struct Member {
  static constexpr std::uint32_t none = UINT32_MAX;

  std::uint32_t cluster = none;
  std::uint32_t vertex = none;
};

/// Each rung serves distances up to 4 times those of the one below.
inline constexpr int rung_octaves = 2;
/// The rough oracle's answers are at most this many times too long.
inline constexpr double rough_stretch = 2;

struct Rung {
  /// Added to every answer, for the edges that were contracted.
  double correction = 0;
  /// Members for each vertex, its home cluster first; 0 for a scale that serves no pair.
  std::uint64_t width = 0;
  Array<Member> members;
};

enum class Kind : std::uint32_t { ladder = 1, clusters = 2, connections = 3 };

struct SectionHeader {
  Kind kind = Kind::ladder;
  /// The lowest rung serves distances below 2 to this power.
  std::int32_t first_octave = 0;
  std::uint64_t components = 0;
  std::uint64_t max_probes = 0;
  Array<LabelsHeader> labels;
  Array<ConnectionsHeader> connections;
  Array<Rung> rungs;
  ClassTableHeader class_table;
};

}  // namespace keyportal::index
