// Writes the rows of one subdivision as an index::LabelsHeader and its arrays.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "stages/fill/scale_rows.hpp"
#include "stages/freeze/placer.hpp"

namespace keyportal::stages {

/// What goes into one set of labels.
struct Labelling {
  const Subdivision* subdivision = nullptr;
  const NodeMap* node_map = nullptr;
  /// From the lowest up. Only the last may be dense. Where there are several, all were planned.
  std::span<const ScaleRows> scales;
  /// Key lines send far pairs to any block, so the heads keep none, and stay in the caches.
  bool small_heads = false;
  /// As in DefaultScales; empty with one scale.
  std::span<const std::uint8_t> likeliest{};
  std::span<const std::uint8_t> highest{};
  /// The same scales in the other way, for a directed graph.
  std::span<const ScaleRows> backward_scales{};

  [[nodiscard]] std::span<const Way> ways() const {
    return first_ways(backward_scales.empty() ? 1 : 2);
  }
  [[nodiscard]] std::span<const ScaleRows> of(Way way) const {
    return way == forward ? scales : backward_scales;
  }
};

struct LabelsPlan {
  Labelling labelling;
  index::LabelsHeader header{};
  std::vector<index::LabelScale> scales{};
  /// Where the tail of each node's first vertex starts, way by way.
  std::vector<std::uint64_t> first_tail{};
  /// Of a query that scans the longest row of every scale.
  std::uint64_t max_probes = 0;
};

/// The probes of the longest row.
std::uint64_t longest_scan(const ScaleRows& rows);

LabelsPlan plan_labels(const Labelling& labelling, Placer& placer);

/// Writes all but the header.
void write_labels(const LabelsPlan& plan, std::span<std::byte> section, Executor& executor);

}  // namespace keyportal::stages
