// The rows of one source, or of the sixteen targets of a strip, decoded as they are first needed.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "core/src/index/matrix/lane_kernels.hpp"
#include "core/src/index/matrix/row_source.hpp"

namespace keyportal::index {

/// Hands out blocks on cache lines, and takes all back at once.
class BlockArena {
 public:
  /// Up to a strip's block of doubles.
  std::byte* take(std::size_t bytes) {
    if (used_ + bytes > chunk_bytes) {
      used_ = 0;
      ++chunk_;
    }
    if (chunk_ == chunks_.size()) chunks_.push_back(std::make_unique_for_overwrite<Chunk>());
    return chunks_[chunk_]->bytes + std::exchange(used_, used_ + bytes);
  }

  void clear() { chunk_ = used_ = 0; }

 private:
  static constexpr std::size_t chunk_bytes = std::size_t{1} << 16;

  struct Chunk {
    alignas(64) std::byte bytes[chunk_bytes];
  };

  std::vector<std::unique_ptr<Chunk>> chunks_;
  std::size_t chunk_ = 0;
  std::size_t used_ = 0;
};

/// What all rows of one matrix share. The blocks of all scales are numbered in one run, and each
/// scale starts on a word of 64.
struct RowContext {
  explicit RowContext(const RowSource& of)
      : source(of),
        kernels(lane_kernels(of.exact)),
        block_bytes(block_entries * (of.exact ? 8 : 4)) {
    for (const LabelScale& scale : of.scales)
      first_word.push_back(first_word.back() + (scale.blocks + 63) / 64);
  }

  const RowSource& source;
  LaneKernels kernels;
  std::size_t block_bytes;
  std::vector<std::uint32_t> first_word{0};
};

class DecodedRows {
 public:
  explicit DecodedRows(const RowContext& context)
      : context_(context), stored_(context.first_word.back()), blocks_(64 * stored_.size()) {}

  /// One row is a source's. More are a strip's, whose blocks are transposed.
  void assign(std::span<const std::uint32_t> rows, Direction direction, BlockArena& arena);

  [[nodiscard]] NodeKey home(std::size_t lane) const { return homes_[lane]; }
  /// The lowest node that holds all the rows.
  [[nodiscard]] NodeKey ancestor() const { return ancestor_; }
  /// The blocks that any of the rows stores.
  [[nodiscard]] std::uint64_t stored(std::size_t word) const { return stored_[word]; }

  /// `number` counts the blocks of all scales.
  const void* block(std::uint32_t scale, std::size_t number) {
    return blocks_[number] != nullptr ? blocks_[number] : decode(scale, number);
  }

 private:
  const void* decode(std::uint32_t scale, std::size_t number);

  const RowContext& context_;
  std::vector<std::uint64_t> stored_;
  std::vector<const void*> blocks_;
  std::array<std::uint32_t, strip_lanes> rows_{};
  std::array<NodeKey, strip_lanes> homes_{};
  NodeKey ancestor_ = root_key;
  std::size_t count_ = 0;
  Direction direction_ = forward;
  BlockArena* arena_ = nullptr;
};

}  // namespace keyportal::index
