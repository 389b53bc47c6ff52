// The key lines of one scale of one subdivision: which nodes get a table, and how long its lists
// may be.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "stages/classes/key_table.hpp"

namespace keyportal::stages {

/// A node may read eta probes for each separator that holds its front, up to this many.
inline constexpr unsigned most_counted_separators = 4;

/// Wherever a best portal lies at the end of a block, a class needs the next block too. So it may
/// always read two, which in doubles are four probes.
inline constexpr std::uint64_t fewest_blocks = 2;

/// The blocks that a query may read at a node whose front lies on this many separators.
constexpr std::uint64_t most_listed_blocks(unsigned eta, unsigned separators,
                                           std::uint64_t block_bytes) {
  const std::uint64_t probes = std::uint64_t{eta} * std::min(separators, most_counted_separators);
  return std::max(probes * index::probe_bytes / block_bytes, fewest_blocks);
}

/// The nodes that may need a table.
struct TableGoal {
  struct Candidate {
    std::uint32_t node;
    /// It gets one if a scan of its front could read more blocks than this.
    std::uint64_t most_blocks;
  };
  std::vector<Candidate> candidates;
  /// With the whole front in focus, its lists keep to that length too.
  Focus focus = Focus::whole_front;
  /// The most blocks that a query reads at any other node.
  std::uint64_t longest_other_scan = 0;
};

/// A table wherever a scan of the front could take more probes than an eta allows.
TableGoal tables_within_eta(const Shape& shape, const ScalePlan& plan, unsigned eta,
                            Executor& executor);

/// A table, with lists of any length, for each of `nodes` whose front is long enough to gain by
/// one.
TableGoal tables_for_speed(const ScalePlan& plan, std::span<const std::uint32_t> nodes);

struct KeyLines {
  /// By rising node.
  std::vector<NodeKeyTable> tables;
  /// For tables within an eta: no query of this scale makes more probes.
  std::uint64_t max_probes = 0;
};

/// `rows` are in the code of the scale's key lines. They are read only if the goal has candidates.
KeyLines make_key_lines(const Subdivision& subdivision, const ScalePlan& plan,
                        const StoredRows& rows, const TableGoal& goal, Executor& executor);

/// Gives each child a last class with no members yet, whose lists have the whole front. So any
/// vertex may join it, whatever its row.
void add_spare_classes(const ScalePlan& plan, NodeKeyTable& table);

}  // namespace keyportal::stages
