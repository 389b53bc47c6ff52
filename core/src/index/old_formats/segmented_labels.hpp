// A cluster with key portals, in format version 1. A query takes one probe for each segment of the
// separators that hold its front.
#pragma once

#include <cstdint>

#include "core/src/index/labels.hpp"

namespace keyportal::index {

/// A run of neighbouring portals that one probe covers.
struct Segment {
  std::uint32_t first_column = 0;
  std::uint32_t end_column = 0;
  /// 0 where the segment is short enough to scan.
  std::uint32_t classes = 0;
  /// The vertex that `class_of` starts with.
  std::uint32_t first_vertex = 0;
  Array<std::uint32_t> class_of;
  /// The key portal of classes i >= j, from `first_column`, at i (i + 1) / 2 + j.
  Array<std::uint16_t> keys;
};
static_assert(is_record<Segment, 48>);

/// A node's record: the segments of each separator that a query reads.
struct SegmentedNode {
  std::uint32_t first[most_front_separators]{};
  std::uint32_t end[most_front_separators]{};
};
static_assert(is_record<SegmentedNode, 48>);

struct SegmentedLabels {
  /// Throws OracleFileError unless every query stays inside the section.
  SegmentedLabels(const Section& of, const LabelsHeader& stored);

  /// Adds its probes to `probes`.
  double distance(std::uint32_t u, std::uint32_t v, std::uint64_t& probes) const;

  Section section;
  /// Its nodes' records are SegmentedNodes.
  Labels labels;
  std::span<const Segment> segments;
};

}  // namespace keyportal::index
