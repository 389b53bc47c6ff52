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
              std::uint64_t scales, bool directed)
      : nearest_(section[header.offsets]),
        entries_(section[header.entries].data()),
        bounds_(section[header.bounds].data()),
        offset_unit_(header.offset_unit),
        square_side_(directed ? header.centres : 0) {
    if (empty()) return;
    require(header.centres <= 0xffff && nearest_.size() == vertices && header.bounds.count == 256 &&
                header.entries.count == centre_entries(header.centres, directed),
            "table of centres");
    if (!section.suspect()) return;
    for (const CentreBound& bound : section[header.bounds])
      require(bound.scales.lowest < scales, "bound");
    section.check_each(header.offsets, [&](const CentreOffset& nearest) {
      require(nearest.centre < header.centres, "centre");
    });
  }

  [[nodiscard]] bool empty() const { return nearest_.empty(); }

  [[nodiscard]] Cell cell(std::uint32_t u, std::uint32_t v) const {
    return {place(nearest_[u].centre, nearest_[v].centre),
            std::uint32_t{nearest_[u].offset} + nearest_[v].offset};
  }
  void prefetch(std::uint32_t vertex) const { __builtin_prefetch(&nearest_[vertex]); }
  void prefetch(Cell cell) const { __builtin_prefetch(entries_ + cell.place); }

  /// Whether `answer` is within the guarantee.
  [[nodiscard]] bool certifies(Cell cell) const { return cell.offsets < bound(cell).offsets_below; }
  [[nodiscard]] double answer(Cell cell) const {
    return bound(cell).upper + cell.offsets * offset_unit_;
  }
  [[nodiscard]] ScaleRange likely_scales(Cell cell) const { return bound(cell).scales; }

  [[nodiscard]] CentreOffset nearest(std::uint32_t vertex) const { return nearest_[vertex]; }
  [[nodiscard]] const CentreBound& bound_of(std::uint8_t entry) const { return bounds_[entry]; }

  [[nodiscard]] double offset_unit() const { return offset_unit_; }

  /// The entry from centre s to centre t is at the greater of row_start(s) + t and
  /// column_start(t) + s.
  [[nodiscard]] const std::uint8_t* entries() const { return entries_; }
  [[nodiscard]] std::uint32_t row_start(std::uint32_t centre) const { return place(centre, 0); }
  [[nodiscard]] std::uint32_t column_start(std::uint32_t centre) const {
    return square_side_ != 0 ? 0 : row_start(centre);
  }

 private:
  [[nodiscard]] std::uint32_t place(std::uint32_t from, std::uint32_t to) const {
    const std::uint32_t high = std::max(from, to);
    return square_side_ != 0 ? from * square_side_ + to : high * (high - 1) / 2 + from + to;
  }

  [[nodiscard]] const CentreBound& bound(Cell cell) const { return bounds_[entries_[cell.place]]; }

  std::span<const CentreOffset> nearest_;
  const std::uint8_t* entries_;
  const CentreBound* bounds_;
  double offset_unit_;
  /// 0 where the table is a triangle.
  std::uint32_t square_side_;
};

}  // namespace keyportal::index
