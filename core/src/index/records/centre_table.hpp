// The table of centres, in front of the labels of the default method.
#pragma once

#include <cstdint>

#include "core/src/index/records/labels.hpp"

namespace keyportal::index {

/// A vertex's nearest centre.
struct CentreOffset {
  std::uint16_t centre;
  /// The distance from the centre or to it, whichever is longer, rounded up; with the largest value
  /// the table answers no pair.
  std::uint16_t offset;
};
static_assert(is_record<CentreOffset, 4>);

/// Counted so that all zeros allow every scale.
struct ScaleRange {
  std::uint16_t lowest;
  std::uint16_t below_limit;

  [[nodiscard]] std::uint32_t highest() const { return max_label_scales - below_limit; }
};

/// What one value of an entry says.
struct CentreBound {
  /// The two centres are at most this far apart.
  double upper = 0;
  /// It answers the pairs whose offsets add up to less than this.
  std::uint32_t offsets_below = 0;
  /// The scales that the other pairs are likely to need.
  ScaleRange scales{};
};
static_assert(is_record<CentreBound, 16>);

inline std::uint64_t centre_entries(std::uint64_t centres, bool directed) {
  return directed ? centres * centres : centres * (centres + 1) / 2;
}

struct CentreTableHeader {
  /// 0 where there is no table.
  std::uint64_t centres = 0;
  double offset_unit = 0;
  Array<CentreBound> bounds;
  Array<CentreOffset> offsets;
  /// The entry of centres i >= j is at i (i + 1) / 2 + j. In a directed graph, that from any i to
  /// any j is at i * centres + j.
  Array<std::uint8_t> entries;
};
static_assert(is_record<CentreTableHeader, 64>);

}  // namespace keyportal::index
