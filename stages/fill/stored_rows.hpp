// The encoded rows of one scale, wherever they lie.
#pragma once

#include <cstdint>
#include <cstring>
#include <memory>
#include <span>

#include "stages/fill/fill.hpp"
#include "stages/support/pool.hpp"

namespace keyportal::stages {

/// Where one row goes: a bit for each block that it stores, and these blocks. The first `in_head`
/// of them lie apart from the rest.
struct RowPlace {
  std::uint64_t* bitmap;
  std::byte* entries;
  std::byte* head = nullptr;
  std::uint32_t in_head = 0;

  /// Of those that the row stores.
  [[nodiscard]] std::byte* block(std::size_t rank, std::size_t block_bytes) const {
    return rank < in_head ? head + rank * block_bytes : entries + (rank - in_head) * block_bytes;
  }
};

/// Bitmap words and blocks are whole multiples of 8 and 16 bytes, and mostly a few of them: a call
/// of memcpy would take longer than this loop.
template <std::size_t unit>
void copy_units(const void* from, std::size_t bytes, std::byte* to) {
  for (std::size_t i = 0; i < bytes; i += unit) {
    std::memcpy(to + i, static_cast<const std::byte*>(from) + i, unit);
    asm("");  // Keeps the compiler from making it such a call.
  }
}

/// Writes one row of a swept node. Returns how many blocks it stores.
std::uint32_t encode_row(const SweptNode& swept, std::size_t row, const ScalePlan& plan,
                         const Encoder& encoder, const RowPlace& place);

/// Rows that can be found by their positions, as key lines need them.
struct StoredRows {
  StoredRows() = default;
  /// They are unset at first.
  StoredRows(const ScalePlan& plan, Executor& executor);

  /// Keeps the rows of a sweep in a pool of its own, in any code. So they need not be sized first.
  Destination keep(const Subdivision& subdivision, const ScalePlan& plan, const Encoder& encoder,
                   Executor& executor);

  [[nodiscard]] std::span<const std::uint64_t> bitmap(std::size_t position) const {
    return {bitmaps.data() + position * words, words};
  }

  std::size_t words = 0;
  Charge charge;
  Buffer<std::uint64_t> bitmaps;
  Buffer<const std::byte*> entries;
  /// As ScalePlan::row_blocks, where the rows were kept.
  Buffer<std::uint32_t> blocks;
  std::unique_ptr<Pool> pool;
};

}  // namespace keyportal::stages
