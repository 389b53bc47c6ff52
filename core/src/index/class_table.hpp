// The table of classes, which settles most far pairs before any label is read.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "core/src/index/section.hpp"

namespace keyportal::index {

class ClassTable {
 public:
  /// A pair's entry, and the sum of its two offsets.
  struct Cell {
    std::uint32_t place;
    std::uint32_t offsets;
  };

  ClassTable(const Section& section, const ClassTableHeader& header, std::uint64_t vertices,
             std::uint64_t scales)
      : members_(section[header.members]),
        entries_(section[header.entries].data()),
        bounds_(section[header.bounds].data()),
        offset_unit_(header.offset_unit) {
    if (empty()) return;
    require(header.classes <= 0xffff && members_.size() == vertices && header.bounds.count == 256 &&
                header.entries.count == header.classes * (header.classes + 1) / 2,
            "class table");
    if (!section.suspect()) return;
    for (const ClassBound& bound : section[header.bounds])
      require(bound.scales.lowest < scales, "class bound");
    for (const ClassMember& member : members_) require(member.of < header.classes, "class");
  }

  [[nodiscard]] bool empty() const { return members_.empty(); }

  [[nodiscard]] Cell cell(std::uint32_t u, std::uint32_t v) const {
    const std::uint32_t a = members_[u].of;
    const std::uint32_t b = members_[v].of;
    const std::uint32_t high = std::max(a, b);
    return {high * (high - 1) / 2 + a + b, std::uint32_t{members_[u].offset} + members_[v].offset};
  }
  void prefetch(std::uint32_t vertex) const { __builtin_prefetch(&members_[vertex]); }
  void prefetch(Cell cell) const { __builtin_prefetch(entries_ + cell.place); }

  /// Whether `answer` is within the guarantee.
  [[nodiscard]] bool settles(Cell cell) const { return cell.offsets < bound(cell).offsets_below; }
  [[nodiscard]] double answer(Cell cell) const {
    return bound(cell).upper + cell.offsets * offset_unit_;
  }
  [[nodiscard]] ScaleRange likely_scales(Cell cell) const { return bound(cell).scales; }

 private:
  [[nodiscard]] const ClassBound& bound(Cell cell) const { return bounds_[entries_[cell.place]]; }

  std::span<const ClassMember> members_;
  const std::uint8_t* entries_;
  const ClassBound* bounds_;
  double offset_unit_;
};

}  // namespace keyportal::index
