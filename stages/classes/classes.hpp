// Segments and their classes (Definition 1 and Theorem 4).
//
// Adding a constant to a row does not move its best portal, so rows are classed by shape: a vertex
// joins a class when its row minus the representative's spreads over at most the class slack.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/subdivide/subdivision.hpp"
#include "stages/support/executor.hpp"
#include "stages/sweep/scale_rows.hpp"

namespace keyportal::stages {

/// A run of one node's portals.
struct Segment {
  std::uint32_t node = 0;
  std::uint32_t first_column = 0;
  std::uint32_t end_column = 0;
  /// For each position in the node; empty where one probe scans the whole segment.
  std::vector<std::uint32_t> class_of;
  /// The position of each class's first vertex.
  std::vector<std::uint32_t> representatives;

  [[nodiscard]] std::uint32_t width() const { return end_column - first_column; }
};

/// Splits each node's portals into at most `eta` segments, in the order of the nodes.
std::vector<Segment> classify(const Subdivision& subdivision, const ScaleRows& rows, unsigned eta,
                              Executor& executor);

/// The least eta with which `rows` needs no classes at all.
unsigned eta_without_tables(const ScaleRows& rows);

/// Writes the raw values of one vertex's entries for a segment, as a query adds them. Those that
/// are out of reach read as the code's limit, which is more than any answer that counts.
void read_segment(const ScaleRows& rows, const StoredRow& row, const Segment& segment, double* out);

}  // namespace keyportal::stages
