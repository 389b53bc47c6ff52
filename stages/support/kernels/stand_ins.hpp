// Vector kernels of the key lines: reading stored rows, and finding which portals stand in for
// which. stages/classes/key_table.cpp has the argument.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "stages/support/kernels/matrix.hpp"

namespace keyportal::stages {

/// The lanes of each block that are tried as stand-ins for the portals of other blocks. Where the
/// best portal lies inside a block, its two ends are better than all beyond them.
inline constexpr std::array<std::uint32_t, 2> pivot_lanes{0, block_entries - 1};

/// How stored entries become lanes.
template <class Lane>
struct Decoding {
  std::uint32_t entry_bytes;
  index::Code code;
  /// From a raw value without its bias to a distance in lanes, and to that distance stretched.
  Lane factor;
  Lane stretched_factor;
  /// A stretched walk that is longer serves no pair of the scale.
  Lane longest;
  /// A little more than that. A distance that is longer, or missing, counts as this.
  Lane cap;
};

/// What one class knows, on the blocks that any of its members stores.
template <class Lane>
struct ClassBounds {
  /// For each portal, the least stretched distance of a member, and the greatest plain one.
  const Lane* least = nullptr;
  const Lane* most = nullptr;
  /// A row for each pivot q: the least, over the members, of the stretched distance to each portal
  /// less the plain distance to q.
  Rows<Lane> lead{};
  /// The blocks before this one have no pivots.
  std::size_t first_with_pivots = 0;
};

/// A block that both classes store.
struct SharedBlock {
  std::uint32_t in_front;
  /// Its first column in each class's bounds.
  std::uint32_t in_a;
  std::uint32_t in_b;
};

template <class Lane>
struct StandInKernels {
  /// Reads a member's blocks, of which a null one is missing, and the last has `last_lanes`
  /// portals. Writes the distances both stretched and capped, and raises `most` to the capped ones.
  void (*decode)(std::span<const std::byte* const> blocks, std::size_t last_lanes,
                 const Decoding<Lane>& decoding, Lane* stretched, Lane* capped, Lane* most);
  /// Chooses among `shared`, which it reorders, blocks that hold a stand-in for every portal, and
  /// writes their places in the front to `out`. Returns their count, or `most` + 1 as soon as it is
  /// plain that they are more. `open` has a block of lanes for each shared one.
  std::size_t (*choose)(const ClassBounds<Lane>& a, const ClassBounds<Lane>& b,
                        std::span<SharedBlock> shared, Lane longest, std::size_t most, Lane* open,
                        std::uint16_t* out);
};

/// The best kernels that this processor has. Floats read entries of two bytes, and doubles wider
/// ones.
ForLanes<StandInKernels> best_stand_in_kernels();

template <class Lane>
const StandInKernels<Lane>& stand_in_kernels() {
  return for_lane<Lane>(best_stand_in_kernels());
}

}  // namespace keyportal::stages
