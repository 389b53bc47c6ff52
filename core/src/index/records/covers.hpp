// Covers: for each scale, the clusters that a vertex lies in.
#pragma once

#include <array>
#include <cstdint>

#include "core/src/index/records/key_lines.hpp"
#include "core/src/index/records/labels.hpp"

namespace keyportal::index {

/// A vertex with no home cluster has in its first member the contracted vertex that it belongs to.
struct Member {
  static constexpr std::uint32_t none = UINT32_MAX;

  std::uint32_t cluster = none;
  std::uint32_t vertex = none;
};
static_assert(is_record<Member, 8>);

/// Two vertices of one cluster belong to its scale, a lower one, or one of this many above it.
inline constexpr std::uint32_t scales_a_cluster_spans = 2;

struct CoverScaleRecord {
  /// An answer from this much up to `hi` is within the guarantee.
  double certified_from = 0;
  double hi = infinity;
  /// Added to every answer, for the edges that were contracted.
  double correction = 0;
  /// Two vertices whose distances from a landmark differ by this much need no lower scale.
  std::uint32_t least_difference = 0;
  /// Members for each vertex, its home cluster first.
  std::uint32_t width = 0;
  /// The scale's clusters are numbered from 0, and the first `cluster_count` have labels, from the
  /// record `first_cluster` on. The others are too small to hold a pair of this scale.
  std::uint32_t first_cluster = 0;
  std::uint32_t cluster_count = 0;
  Array<Member> members;
};
static_assert(is_record<CoverScaleRecord, 56>);

struct ClusterRecord {
  LabelsHeader labels;
  KeyLinesHeader key_lines;
};
static_assert(is_record<ClusterRecord, 232>);

/// A vertex's distances from four far-apart vertices of its component, in a unit of the writer's.
using LandmarkDistances = std::array<std::uint16_t, 4>;
static_assert(is_record<LandmarkDistances, 8>);
/// Rounding can make a difference of less than this, which so proves nothing.
inline constexpr std::uint32_t least_landmark_difference = 3;

}  // namespace keyportal::index
