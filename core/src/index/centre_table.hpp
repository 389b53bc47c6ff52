// The table of centres, which answers most far pairs before any label is read.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "core/src/index/section.hpp"

namespace keyportal::index {

class CentreTable {
 public:
  /// A pair's entry, and the sum of its two offsets.
  struct Cell {
    std::uint32_t place;
    std::uint32_t offsets;
  };

  CentreTable(const Section& section, const CentreTableHeader& header, std::uint64_t vertices,
              std::uint64_t scales)
      : nearest_(section[header.offsets]),
        entries_(section[header.entries].data()),
        bounds_(section[header.bounds].data()),
        offset_unit_(header.offset_unit) {
    if (empty()) return;
    require(header.centres <= 0xffff && nearest_.size() == vertices && header.bounds.count == 256 &&
                header.entries.count == header.centres * (header.centres + 1) / 2,
            "table of centres");
    if (!section.suspect()) return;
    for (const CentreBound& bound : section[header.bounds])
      require(bound.scales.lowest < scales, "bound");
    for (const CentreOffset& nearest : nearest_) require(nearest.centre < header.centres, "centre");
  }

  [[nodiscard]] bool empty() const { return nearest_.empty(); }

  [[nodiscard]] Cell cell(std::uint32_t u, std::uint32_t v) const {
    const std::uint32_t a = nearest_[u].centre;
    const std::uint32_t b = nearest_[v].centre;
    const std::uint32_t high = std::max(a, b);
    return {high * (high - 1) / 2 + a + b, std::uint32_t{nearest_[u].offset} + nearest_[v].offset};
  }
  void prefetch(std::uint32_t vertex) const { __builtin_prefetch(&nearest_[vertex]); }
  void prefetch(Cell cell) const { __builtin_prefetch(entries_ + cell.place); }

  /// Whether `answer` is within the guarantee.
  [[nodiscard]] bool certifies(Cell cell) const { return cell.offsets < bound(cell).offsets_below; }
  [[nodiscard]] double answer(Cell cell) const {
    return bound(cell).upper + cell.offsets * offset_unit_;
  }
  [[nodiscard]] ScaleRange likely_scales(Cell cell) const { return bound(cell).scales; }

 private:
  [[nodiscard]] const CentreBound& bound(Cell cell) const { return bounds_[entries_[cell.place]]; }

  std::span<const CentreOffset> nearest_;
  const std::uint8_t* entries_;
  const CentreBound* bounds_;
  double offset_unit_;
};

}  // namespace keyportal::index
