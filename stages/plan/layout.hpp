// Where the rows of planned scales lie in the index, in each of the two layouts of labels.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "stages/plan/placer.hpp"
#include "stages/plan/scale_plan.hpp"

namespace keyportal::stages {

/// Each vertex has a head of fixed size and a tail. The head holds its home, a bitmap of the blocks
/// in its reach, and perhaps the first blocks of the dense top scale. The tail holds the blocks in
/// reach, scale by scale, and the rest of the top scale. So a query waits for memory twice at most.
struct LabelsLayout {
  std::size_t directions = 1;
  index::LabelsHeader header{};
  std::vector<index::LabelScale> scales{};
  /// Where the tail of each node's first vertex starts, in each direction.
  std::vector<std::uint64_t> first_tail{};
  /// Of a query that scans the longest row of every scale.
  std::uint64_t max_probes = 0;

  /// How many of the blocks of a row lie in its head.
  [[nodiscard]] std::uint32_t in_head(const ScalePlan& scale, std::uint32_t blocks) const {
    return scale.dense() ? std::min(blocks, header.head_blocks) : 0;
  }
};

/// Key lines send far pairs to any block, so their heads hold none, and stay in the caches.
enum class Heads : std::uint8_t { with_blocks, for_key_lines };

/// The scales are from the lowest up, and have their rows sized. Only the last may be dense.
LabelsLayout size_labels(const Subdivision& subdivision, std::span<const ScalePlan> scales,
                         std::size_t directions, Heads heads, Loops& loops);

/// Gives the arrays of sized labels their places.
void place_labels(const NodeMap& node_map, LabelsLayout& layout, Placer& placer);

/// One dense scale over the junctions, as in index::ExitLabelsHeader.
struct ExitLayout {
  std::size_t directions;
  index::ExitLabelsHeader header;
  /// Where the rows of each node start, and where the last ends.
  std::vector<std::uint32_t> first_block;
  std::uint64_t max_probes = 0;
};

/// Whether the fields of index::ExitHead have the bits for this scale.
bool fits_exit_labels(const Shape& shape, const ScalePlan& scale, Loops& loops);

ExitLayout lay_out_exit_labels(const Shape& shape, const ScalePlan& scale, std::size_t directions,
                               Placer& placer);

}  // namespace keyportal::stages
