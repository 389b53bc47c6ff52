// Writes the rows of one subdivision as an index::LabelsHeader and its arrays.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "stages/classes/classes.hpp"
#include "stages/freeze/placer.hpp"
#include "stages/sweep/scale_rows.hpp"

namespace keyportal::stages {

/// Whether a query knows a vertex by its number in the network, or by its position.
enum class Numbering : std::uint8_t { by_vertex, by_position };

/// What goes into one set of labels.
struct Labelling {
  const Shape* shape = nullptr;
  /// From the lowest up. Only the last may be dense, and only a single one unswept or read by path.
  std::span<const ScaleRows> scales;
  Numbering numbering = Numbering::by_vertex;
  /// For each node, the scale to try first; empty for the lowest.
  std::span<const std::uint8_t> likeliest{};
  /// Where the scale is read by path.
  std::span<const Segment> segments{};

  [[nodiscard]] bool segmented() const { return scales[0].reading == Reading::by_path; }
};

struct LabelsPlan {
  Labelling labelling;
  index::LabelsHeader header{};
  std::vector<index::LabelScale> scales{};
  /// Where the tail of each node's first vertex starts.
  std::vector<std::uint64_t> first_tail{};
  std::vector<index::Segment> segments{};
  /// Where each node's segments start.
  std::vector<std::uint32_t> first_segment{};
  std::uint64_t max_probes = 0;
};

LabelsPlan plan_labels(const Labelling& labelling, Placer& placer);

/// Writes all but the header. Fills the key portal tables too, straight into the section.
void write_labels(const LabelsPlan& plan, std::span<std::byte> section, Executor& executor);

}  // namespace keyportal::stages
