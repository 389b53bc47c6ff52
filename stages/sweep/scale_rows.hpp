// One scale's sweep, stored: for each vertex, the encoded blocks of portals that are in its reach.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "stages/pool.hpp"
#include "stages/scales/ledger.hpp"
#include "stages/shortcuts/fronts.hpp"
#include "stages/subdivide/subdivision.hpp"

namespace keyportal::stages {

/// How a query will read the rows.
enum class Reading : std::uint8_t {
  /// It scans all blocks, and every block is kept.
  dense,
  /// It scans the blocks that are in reach of both ends.
  sparse,
  /// It probes single paths, so each path has portals of its own.
  by_path,
};

/// The rows of one node's separator vertices. It points into the scale's pool.
struct NodeRows {
  /// The node's own portals.
  std::uint32_t first_column = 0;
  std::uint32_t end_column = 0;
  /// Row i has the stored blocks from first_block[i] to first_block[i + 1].
  const std::uint32_t* first_block = nullptr;
  const std::uint16_t* blocks = nullptr;
  const std::byte* entries = nullptr;
  const bool* is_portal = nullptr;
  /// With a radius of 0, a bitmap of the blocks that hold B(X) and P(X).
  const std::uint64_t* front_blocks = nullptr;

  [[nodiscard]] std::span<const std::uint16_t> blocks_of(std::size_t row) const {
    return {blocks + first_block[row], blocks + first_block[row + 1]};
  }
  [[nodiscard]] std::size_t front_words() const { return (blocks_for(end_column) + 63) / 64; }
};

struct ScaleRows {
  Scale scale;
  Reading reading = Reading::sparse;
  std::vector<NodeRows> of_node;
  std::unique_ptr<Pool> pool;

  [[nodiscard]] std::size_t block_bytes() const {
    return std::size_t{block_entries} * scale.encoder.entry_bytes;
  }
};

ScaleRows sweep_scale(const Subdivision& subdivision, const Fronts& fronts, const Scale& scale,
                      Reading reading, Executor& executor);

}  // namespace keyportal::stages
