#include "core/src/index/matrix/decoded_rows.hpp"

#include <algorithm>

namespace keyportal::index {

void DecodedRows::assign(std::span<const std::uint32_t> rows, Direction direction,
                         BlockArena& arena) {
  const RowSource& source = context_.source;
  count_ = rows.size();
  direction_ = direction;
  arena_ = &arena;
  std::fill(blocks_.begin(), blocks_.end(), nullptr);
  std::fill(stored_.begin(), stored_.end(), 0);
  for (std::size_t lane = 0; lane < count_; ++lane) {
    rows_[lane] = rows[lane];
    homes_[lane] = source.home(rows[lane], direction);
    ancestor_ = common_ancestor(lane == 0 ? homes_[0] : ancestor_, homes_[lane]);
    source.prefetch_row(rows[lane], direction);
    for (std::uint32_t scale = 0; scale < source.scales.size(); ++scale) {
      const std::uint64_t* const bits = source.stored(rows[lane], scale);
      const std::size_t first = context_.first_word[scale];
      for (std::size_t word = first; word < context_.first_word[scale + 1]; ++word)
        stored_[word] |= bits != nullptr ? bits[word - first] : ~std::uint64_t{0};
    }
  }
}

const void* DecodedRows::decode(std::uint32_t scale, std::size_t number) {
  const std::uint32_t block = number - 64 * std::size_t{context_.first_word[scale]};
  std::byte* const out = arena_->take((count_ + 1) * context_.block_bytes);
  alignas(64) std::byte by_lane[strip_lanes * block_entries * sizeof(double)];
  for (std::size_t lane = 0; lane < count_; ++lane)
    context_.source.decode(rows_[lane], direction_, scale, block,
                           count_ == 1 ? out : by_lane + lane * context_.block_bytes);
  if (count_ == 1) {
    context_.kernels.finish_source(out);
  } else {
    context_.kernels.transpose(by_lane, out);
    context_.kernels.finish_strip(out);
  }
  return blocks_[number] = out;
}

}  // namespace keyportal::index
