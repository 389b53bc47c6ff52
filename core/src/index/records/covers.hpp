// Covers: for each scale, the clusters that a vertex lies in.
#pragma once

#include <cstdint>

#include "core/src/index/records/array.hpp"

namespace keyportal::index {

/// A vertex with no home cluster has in its first member the contracted vertex that it belongs to.
struct Member {
  static constexpr std::uint32_t none = UINT32_MAX;

  std::uint32_t cluster = none;
  std::uint32_t vertex = none;
};
static_assert(is_record<Member, 8>);

/// Each scale serves distances up to 4 times those of the one below.
inline constexpr int scale_octaves = 2;
/// The rough oracle's answers are at most this many times too long.
inline constexpr double rough_stretch = 2;

struct CoverRecord {
  /// Added to every answer, for the edges that were contracted.
  double correction = 0;
  /// Members for each vertex, its home cluster first; 0 for a scale that serves no pair.
  std::uint64_t width = 0;
  Array<Member> members;
};
static_assert(is_record<CoverRecord, 32>);

}  // namespace keyportal::index
