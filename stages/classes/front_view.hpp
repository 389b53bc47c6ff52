// The stored rows of a node's vertices, seen on the blocks that hold its front.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "stages/fill/stored_rows.hpp"

namespace keyportal::stages {

/// How many rows ahead a loop asks for.
inline constexpr std::size_t rows_ahead = 6;

/// The blocks that classes are told apart by, and that stand-ins are sought in. Most pairs cross
/// the separator, so its blocks alone give short lists for a third of the work, but no bound on
/// them.
enum class Focus : std::uint8_t { whole_front, separator };

class FrontView {
 public:
  /// The rows are in the code of the scale's key lines.
  FrontView(const ScalePlan& plan, const StoredRows& rows, std::uint32_t node, Focus focus)
      : plan_(plan), rows_(rows), columns_(plan.columns[node]), mask_(plan.mask_of(node)) {
    for (std::size_t word = 0; word < mask_.size(); ++word) {
      for (auto bits = mask_[word]; bits != 0; bits &= bits - 1)
        blocks_.push_back(64 * word + std::countr_zero(bits));
    }
    if (focus == Focus::whole_front || blocks_.empty()) return;
    first_in_focus_ =
        std::lower_bound(blocks_.begin(), blocks_.end() - 1, columns_.first / block_entries) -
        blocks_.begin();
  }

  /// The blocks in focus are those from this one on.
  [[nodiscard]] std::size_t first_in_focus() const { return first_in_focus_; }
  [[nodiscard]] const KeyLineBudget& budget() const { return budget_; }
  /// The numbers of the front's blocks, rising.
  [[nodiscard]] std::span<const std::uint16_t> blocks() const { return blocks_; }
  /// How many lanes of the i-th block are portals that all the node's vertices share.
  [[nodiscard]] std::uint32_t lanes(std::size_t i) const {
    return std::min(columns_.end - blocks_[i] * block_entries, block_entries);
  }

  [[nodiscard]] std::uint16_t own_block(std::uint32_t position) const {
    return plan_.roles[position].column / block_entries;
  }

  /// How many of the blocks a vertex stores.
  [[nodiscard]] std::size_t stored(std::uint32_t position) const {
    if (plan_.dense()) return blocks_.size();
    std::size_t count = 0;
    for (std::size_t word = 0; word < mask_.size(); ++word) {
      count += std::popcount(rows_.bitmap(position)[word] & mask_[word]);
    }
    return count;
  }

  /// A bitmap of the blocks that any of these vertices stores.
  [[nodiscard]] std::vector<std::uint64_t> stored_by_any(
      std::span<const std::uint32_t> positions) const {
    std::vector<std::uint64_t> any(mask_.size(), plan_.dense() ? UINT64_MAX : 0);
    for (std::size_t word = 0; !plan_.dense() && word < any.size(); ++word) {
      for (const std::uint32_t position : positions) any[word] |= rows_.bitmap(position)[word];
    }
    return any;
  }

  /// Rows are long, and a table reads only some of each, so the processor would not fetch ahead.
  void prefetch(std::uint32_t position, std::size_t first) const {
    const std::byte* const row = rows_.entries[position];
    if (!plan_.dense()) {
      // Which blocks it has is not known before its bitmap arrives; the first are the likeliest.
      __builtin_prefetch(rows_.bitmap(position).data());
      for (std::size_t at = 0; at < blocks_.size() * block_bytes_; at += cache_line)
        __builtin_prefetch(row + at);
      return;
    }
    for (const std::size_t block : blocks().subspan(first))
      __builtin_prefetch(row + block * block_bytes_ + block_bytes_ / 2);
  }

  /// Calls visit(i, entries) for each block i that a vertex stores, from `first` on.
  template <class Visit>
  void visit_blocks(std::uint32_t position, std::size_t first, const Visit& visit) const {
    const std::byte* entries = rows_.entries[position];
    if (plan_.dense()) {
      for (std::size_t i = first; i < blocks_.size(); ++i)
        visit(i, entries + blocks_[i] * block_bytes_);
      return;
    }
    std::size_t i = 0;
    for (std::size_t word = 0; word < mask_.size(); ++word) {
      for (auto bits = rows_.bitmap(position)[word]; bits != 0;
           bits &= bits - 1, entries += block_bytes_) {
        if ((mask_[word] & bits & -bits) == 0) continue;
        while (blocks_[i] != 64 * word + std::countr_zero(bits)) ++i;
        if (i >= first) visit(i, entries);
      }
    }
  }

 private:
  const ScalePlan& plan_;
  const KeyLineBudget& budget_ =
      *plan_.scale.key_lines;  // NOLINT(bugprone-unchecked-optional-access)
  std::size_t block_bytes_ = std::size_t{block_entries} * budget_.encoder.entry_bytes;
  const StoredRows& rows_;
  ScalePlan::Columns columns_;
  std::span<const std::uint64_t> mask_;
  std::vector<std::uint16_t> blocks_;
  std::size_t first_in_focus_ = 0;
};

}  // namespace keyportal::stages
