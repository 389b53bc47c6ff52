// The key lines of one scale of one subdivision: which nodes get a table, and how long its lists
// may be.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "stages/classes/key_table.hpp"

namespace keyportal::stages {

/// A node may read eta probes for each path that holds its front, but for no more paths than this.
inline constexpr unsigned most_counted_paths = 4;

/// Wherever a best portal lies at the end of a block, a class needs the next block too. So it may
/// always read two, which in doubles are four probes.
inline constexpr std::uint64_t fewest_blocks = 2;

/// The blocks that a query may read at a node whose front lies on this many paths.
constexpr std::uint64_t most_listed_blocks(unsigned eta, unsigned paths,
                                           std::uint64_t block_bytes) {
  const std::uint64_t probes = std::uint64_t{eta} * std::min(paths, most_counted_paths);
  return std::max(probes * index::probe_bytes / block_bytes, fewest_blocks);
}

struct KeyLines {
  /// By rising node.
  std::vector<NodeKeyTable> tables;
  /// No query of this scale makes more probes; 0 where they are not bounded.
  std::uint64_t max_probes = 0;
};

/// For an eta: a table wherever a scan of the front could take more probes than that allows.
KeyLines bounding_key_lines(const Shape& shape, const ScaleRows& rows, unsigned eta,
                            Executor& executor);

/// For the default method: a table, with lists of any length, for each of `nodes` whose front is
/// long enough to gain by one.
KeyLines quickening_key_lines(const Subdivision& subdivision, const ScaleRows& rows,
                              std::span<const std::uint32_t> nodes, Executor& executor);

}  // namespace keyportal::stages
