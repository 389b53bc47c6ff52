// Vector kernels that choose, copy and encode blocks of lanes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "stages/support/kernels/encoder.hpp"
#include "stages/support/kernels/matrix.hpp"

namespace keyportal::stages {

template <class Lane>
struct BlockKernels {
  /// Lists the blocks, among the first `blocks`, with a lane of at most `bound` in any of the
  /// chosen rows. Returns how many it wrote to `out`.
  std::size_t (*within)(const Lane* const* rows, std::span<const std::uint32_t> chosen,
                        std::size_t blocks, Lane bound, std::uint16_t* out);
  /// Copies the chosen blocks of the chosen rows.
  void (*gather)(const Lane* const* rows, std::span<const std::uint32_t> chosen,
                 std::span<const std::uint16_t> blocks, Rows<Lane> out);
  /// Copies the first `columns` lanes of the chosen rows, and sets the rest to `unreached`.
  void (*gather_rows)(Rows<Lane> from, std::span<const std::uint32_t> chosen, std::size_t columns,
                      Rows<Lane> out);
  /// The least lane of each column, among the chosen rows. These are numbered from `first` on.
  void (*least_of_rows)(Rows<Lane> rows, std::size_t first, std::span<const std::uint32_t> chosen,
                        Lane* out);
  /// How many of a row's first `columns` lanes are at most `bound`.
  std::size_t (*count_within)(const Lane* row, std::size_t columns, Lane bound);
  /// Copies a square of `size` rows and columns, which need not start on a block.
  void (*copy_square)(Rows<Lane> from, std::size_t size, Rows<Lane> to);
  /// Sets `count` rows to `unreached` from the column `first` up to `end`, which ends a block.
  void (*pad)(Rows<Lane> rows, std::size_t count, std::size_t first, std::size_t end);
  /// Writes the entries of a row's first `blocks` blocks.
  void (*encode)(const Lane* row, std::size_t blocks, const Encoder& encoder, std::byte* out);
  /// The same for those blocks alone that have a lane of at most `bound`. Sets the bit numbers[i]
  /// of `bitmap` for each such block i, and returns their count. Lanes above `cut_off` count as
  /// `unreached`.
  std::size_t (*encode_within)(const Lane* row, std::span<const std::uint16_t> numbers, Lane bound,
                               Lane cut_off, const Encoder& encoder, std::byte* out,
                               std::uint64_t* bitmap);
  /// Copies one block, with `unreached` for lanes above `cut_off`. Returns whether `to` changed.
  bool (*replace)(Lane* to, const Lane* from, Lane cut_off);
  /// Rounds `count` rows, times `factor`, up to Units. They start `skipped` columns into the rows
  /// of `out`, whose other columns become `unreached`.
  void (*to_units)(Rows<Lane> rows, std::size_t count, Lane factor, Rows<Units> out,
                   std::size_t skipped);
};

/// Writes an entry of one byte for each item of the row.
void encode_units(std::span<const Units> row, const Encoder& encoder, std::uint8_t* out);

/// The best kernels that this processor has.
ForLanes<BlockKernels> best_block_kernels();

template <class Lane>
const BlockKernels<Lane>& block_kernels() {
  return for_lane<Lane>(best_block_kernels());
}

}  // namespace keyportal::stages
