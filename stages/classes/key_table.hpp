// One node's table of key lines (Lemma 5): for each class of its left child and each class of its
// right one, a few blocks of portals among which every pair of their members has a good walk. The
// paper's key portal is the case of one portal.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/classes/front_view.hpp"

namespace keyportal::stages {

struct NodeKeyTable {
  std::uint32_t node = none;
  std::uint32_t rows = 0;
  std::uint32_t columns = 0;
  /// For each position in the node: its class, or on the separator the block of its own portal.
  std::vector<std::uint16_t> classes{};
  /// Row by row, where each cell's list starts. A list is a count, and that many blocks' numbers.
  std::vector<std::uint32_t> cells{};
  std::vector<std::uint16_t> lists{};
  std::uint32_t longest_list = 1;
  Charge charge{};
};

/// While classes are split: the old cells, the new ones, and the list of those that are open.
inline constexpr std::uint64_t working_bytes_a_cell = 16;

/// The classes that a child of this many vertices starts with.
std::uint32_t first_class_count(std::uint32_t vertices);

/// Splits classes until no list has more than `most_blocks`, which is 1 or more.
NodeKeyTable key_table(const Subdivision& subdivision, const FrontView& front, std::uint32_t node,
                       std::size_t most_blocks, Executor& executor);

}  // namespace keyportal::stages
