// The key lines of one scale, ready for queries: the look-up of Lemma 10.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "core/src/index/section.hpp"

namespace keyportal::index {

/// The numbers of some blocks. Those of a damaged file may be any numbers.
using BlockList = std::span<const std::uint16_t>;

class KeyLines {
 public:
  /// Throws OracleFileError unless every look-up stays inside the section.
  KeyLines(const Section& section, const KeyLinesHeader& header, const LabelsHeader& labels)
      : levels_(header.levels),
        classes_(section[header.classes].data()),
        tables_(section[header.tables].data()),
        cells_(section[header.cells]),
        lists_(section[header.lists]) {
    if (levels_ == 0) return;
    require(levels_ <= max_level + 1 && header.classes.count == 1ULL * levels_ * labels.vertices &&
                header.tables.count == labels.nodes.hash.slots && !cells_.empty(),
            "key lines");
    section.check_each(header.cells, [&](std::size_t list) {
      require(list < lists_.size() && lists_[list] < lists_.size() - list, "list of key lines");
    });
  }

  void prefetch(std::size_t vertex) const { __builtin_prefetch(classes_ + vertex * levels_); }

  /// For two vertices with these homes, whose common ancestor has this slot. The result has no
  /// data where that node has no table.
  [[nodiscard]] BlockList find(std::size_t u, NodeKey home_u, std::size_t v, NodeKey home_v,
                               std::uint32_t slot) const {
    const NodeKey node = common_ancestor(home_u, home_v);
    const std::uint32_t level = level_of(node);
    if (level >= levels_ || tables_[slot].present == 0) return {};
    if (home_u == node || home_v == node) [[unlikely]] {
      const std::size_t on_separator = home_u == home_v ? std::min(u, v) : home_u == node ? u : v;
      return {classes_ + on_separator * levels_ + level, 1};
    }
    const std::size_t of_u = classes_[u * levels_ + level];
    const std::size_t of_v = classes_[v * levels_ + level];
    // Without a branch, which would be mispredicted every other time.
    const std::size_t row = of_v ^ ((of_u ^ of_v) & -static_cast<std::size_t>(home_u < home_v));
    const std::size_t cell =
        tables_[slot].first_cell + row * tables_[slot].columns + (of_u + of_v - row);
    const std::uint16_t* list = &lists_[cells_[std::min(cell, cells_.size() - 1)]];
    return {list + 1, list[0]};
  }

 private:
  std::uint32_t levels_;
  const std::uint16_t* classes_;
  const KeyTable* tables_;
  std::span<const std::uint32_t> cells_;
  std::span<const std::uint16_t> lists_;
};

}  // namespace keyportal::index
