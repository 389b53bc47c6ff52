// Sets of the blocks of one scale, as bitmaps.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>

#include "core/src/index/records/twigs.hpp"

namespace keyportal::stages {

using BlockSet = std::span<std::uint64_t>;

inline bool has_block(std::span<const std::uint64_t> set, std::size_t block) {
  return (set[block / 64] >> block % 64 & 1) != 0;
}

inline void add_block(std::uint64_t* set, std::size_t block) {
  set[block / 64] |= std::uint64_t{1} << block % 64;
}

/// One word of the set of all blocks below `end`.
inline std::uint64_t blocks_below(std::size_t end, std::size_t word) {
  if (end >= 64 * (word + 1)) return ~std::uint64_t{0};
  return (std::uint64_t{1} << (end - std::min(end, 64 * word))) - 1;
}

/// The blocks that one row stores: those of its bitmap, or in a dense scale all up to its end.
struct StoredBlocks {
  const std::uint64_t* bitmap;
  std::size_t end;

  [[nodiscard]] std::uint64_t word(std::size_t i) const {
    return bitmap != nullptr ? bitmap[i] : blocks_below(end, i);
  }

  /// Calls visit(block, how many the row stores before it) for those that are wanted.
  template <class Visit>
  void for_wanted(std::span<const std::uint64_t> wanted, const Visit& visit) const {
    std::size_t rank = 0;
    const auto count = [](std::uint64_t bits) {
      return index::count_bits(bits) + index::count_bits(bits >> 32);
    };
    for (std::size_t i = 0; 64 * i < end; rank += count(word(i++))) {
      for (std::uint64_t bits = word(i) & wanted[i]; bits != 0; bits &= bits - 1) {
        const std::size_t block = 64 * i + std::countr_zero(bits);
        visit(block, bitmap == nullptr ? block : rank + count(word(i) & (bits - 1) & ~bits));
      }
    }
  }
};

}  // namespace keyportal::stages
