// Freezes the rows of one subdivision into index::LabelsHeader and its arrays.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/classes/classes.hpp"
#include "stages/freeze/node_map.hpp"
#include "stages/freeze/placer.hpp"
#include "stages/sweep/scale_rows.hpp"

namespace keyportal::stages {

/// All that the stages found out about one cluster.
struct Labelling {
  Subdivision subdivision;
  NodeMap node_map;
  /// From the lowest up. Only the last may be dense, and only a single one read by path.
  std::vector<ScaleRows> scales;
  /// For each node, the scale to try first; empty with one scale.
  std::vector<std::uint8_t> likeliest;
  /// Where the scale is read by path. The subdivision's order is then 0, 1, 2, ...
  std::vector<Paths> paths;
  std::vector<Segment> segments;

  [[nodiscard]] bool segmented() const { return scales[0].reading == Reading::by_path; }
};

struct LabelsPlan {
  index::LabelsHeader header;
  std::vector<index::LabelScale> scales;
  /// Where the tail of each node's first vertex starts.
  std::vector<std::uint64_t> first_tail;
  std::vector<index::Segment> segments;
  /// Where each node's segments start.
  std::vector<std::uint32_t> first_segment;
  std::uint64_t max_probes = 0;
};

LabelsPlan plan_labels(const Labelling& labelling, Placer& placer, Executor& executor);

/// Fills the key portal tables too, straight into the section.
void write_labels(const Labelling& labelling, const LabelsPlan& plan, std::span<std::byte> section,
                  Executor& executor);

}  // namespace keyportal::stages
