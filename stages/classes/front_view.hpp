// The stored rows of a node's vertices, seen on the blocks that hold its front.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "stages/fill/scale_rows.hpp"

namespace keyportal::stages {

/// How many rows ahead a loop asks for.
inline constexpr std::size_t rows_ahead = 6;

/// The blocks that classes are told apart by, and that stand-ins are sought in. Most pairs cross
/// the separator, so its blocks alone give short lists for a third of the work, but no bound on
/// them.
enum class Focus : std::uint8_t { whole_front, separator };

class FrontView {
 public:
  /// `row_at` has the row of each position.
  FrontView(const ScaleRows& rows, std::span<const StoredRow* const> row_at, std::uint32_t node,
            Focus focus)
      : rows_(rows), row_at_(row_at), node_(rows.of_node[node]) {
    for (std::size_t word = 0; word < node_.words(); ++word) {
      for (auto bits = node_.front_bitmap[word]; bits != 0; bits &= bits - 1) {
        blocks_.push_back(64 * word + std::countr_zero(bits));
      }
    }
    if (focus == Focus::whole_front || blocks_.empty()) return;
    first_in_focus_ =
        std::lower_bound(blocks_.begin(), blocks_.end() - 1, node_.first_column / block_entries) -
        blocks_.begin();
  }

  /// The blocks in focus are those from this one on.
  [[nodiscard]] std::size_t first_in_focus() const { return first_in_focus_; }
  [[nodiscard]] const ScaleRows& rows() const { return rows_; }
  /// The numbers of the front's blocks, rising.
  [[nodiscard]] std::span<const std::uint16_t> blocks() const { return blocks_; }
  /// How many lanes of the i-th block are portals that all the node's vertices share.
  [[nodiscard]] std::uint32_t lanes(std::size_t i) const {
    return std::min(node_.end_column - blocks_[i] * block_entries, block_entries);
  }

  [[nodiscard]] std::uint16_t own_block(std::uint32_t position) const {
    return row_at_[position]->own_block;
  }

  /// How many of the blocks a vertex stores.
  [[nodiscard]] std::size_t stored(std::uint32_t position) const {
    if (rows_.density == Density::dense) return blocks_.size();
    std::size_t count = 0;
    for (std::size_t word = 0; word < node_.words(); ++word) {
      count += std::popcount(row_at_[position]->bitmap()[word] & node_.front_bitmap[word]);
    }
    return count;
  }

  /// A bitmap of the blocks that any of these vertices stores.
  [[nodiscard]] std::vector<std::uint64_t> stored_by_any(
      std::span<const std::uint32_t> positions) const {
    std::vector<std::uint64_t> any(node_.words(), rows_.density == Density::dense ? UINT64_MAX : 0);
    for (std::size_t word = 0; rows_.density == Density::sparse && word < any.size(); ++word) {
      for (const std::uint32_t position : positions) any[word] |= row_at_[position]->bitmap()[word];
    }
    return any;
  }

  /// Rows are long, and a table reads only some of each, so the processor would not fetch ahead.
  void prefetch(std::uint32_t position, std::size_t first) const {
    const auto* row = reinterpret_cast<const std::byte*>(row_at_[position]);
    __builtin_prefetch(row);
    const std::size_t bytes = rows_.block_bytes();
    if (rows_.density == Density::sparse) {
      // Which blocks it has is not known before its bitmap arrives; the first ones are the
      // likeliest.
      for (std::size_t at = cache_line; at < blocks_.size() * bytes; at += cache_line) {
        __builtin_prefetch(row + at);
      }
      return;
    }
    for (const std::size_t block : blocks().subspan(first))
      __builtin_prefetch(row + block * bytes + bytes / 2);
  }

  /// Calls visit(i, entries) for each block i that a vertex stores, from `first` on.
  template <class Visit>
  void visit_blocks(std::uint32_t position, std::size_t first, const Visit& visit) const {
    const StoredRow& row = *row_at_[position];
    const std::size_t bytes = rows_.block_bytes();
    if (rows_.density == Density::dense) {
      for (std::size_t i = first; i < blocks_.size(); ++i)
        visit(i, row.entries() + blocks_[i] * bytes);
      return;
    }
    const std::byte* entries = row.entries();
    std::size_t i = 0;
    for (std::size_t word = 0; word < node_.words(); ++word) {
      for (auto bits = row.bitmap()[word]; bits != 0; bits &= bits - 1, entries += bytes) {
        if ((node_.front_bitmap[word] & bits & -bits) == 0) continue;
        while (blocks_[i] != 64 * word + std::countr_zero(bits)) ++i;
        if (i >= first) visit(i, entries);
      }
    }
  }

 private:
  const ScaleRows& rows_;
  std::span<const StoredRow* const> row_at_;
  const NodeRows& node_;
  std::vector<std::uint16_t> blocks_;
  std::size_t first_in_focus_ = 0;
};

}  // namespace keyportal::stages
