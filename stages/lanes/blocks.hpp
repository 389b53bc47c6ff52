// Vector kernels that choose, copy and encode blocks of lanes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "stages/lanes/matrix.hpp"
#include "stages/scales/encoder.hpp"

namespace keyportal::stages {

template <class Lane>
struct BlockKernels {
  /// Lists the blocks, among the first `blocks`, with a lane of at most `bound` in any of the
  /// chosen rows. Returns how many it wrote to `out`.
  std::size_t (*within)(Rows<Lane> rows, std::span<const std::uint32_t> chosen, std::size_t blocks,
                        Lane bound, std::uint16_t* out);
  /// Copies the chosen blocks of the chosen rows.
  void (*gather)(Rows<Lane> rows, std::span<const std::uint32_t> chosen,
                 std::span<const std::uint16_t> blocks, Rows<Lane> out);
  /// Writes the entries for the chosen blocks of one row, one block after the other.
  void (*encode)(const Lane* row, std::span<const std::uint16_t> blocks, const Encoder& encoder,
                 std::byte* out);
};

/// The best kernels that this processor has.
template <class Lane>
BlockKernels<Lane> block_kernels();

}  // namespace keyportal::stages
