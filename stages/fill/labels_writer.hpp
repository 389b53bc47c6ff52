// Writes labels into a zeroed section, where their layout has placed them. All calls may run at
// once, since each writes bytes of its own.
#pragma once

#include <span>

#include "stages/fill/stored_rows.hpp"
#include "stages/plan/layout.hpp"

namespace keyportal::stages {

struct LabelsWriter {
  const Subdivision& subdivision;
  std::span<const ScalePlan> scales;
  const LabelsLayout& layout;
  std::span<std::byte> section;

  /// Writes all that the plan alone decides, except the header: the scales, the nodes' records, and
  /// the start of each head. `of_node` is empty with one scale.
  void write_directory(const NodeMap& node_map, std::span<const index::NodeScales> of_node,
                       Executor& executor) const;

  /// Of a row on the separator of the node `index`, once the directory is written.
  [[nodiscard]] RowPlace place(std::size_t scale, Direction direction, std::uint32_t index,
                               std::uint32_t position) const;

  /// For a sweep of one scale. It holds a copy of this writer.
  [[nodiscard]] Destination destination(std::size_t scale, Direction direction) const;

  /// Copies in the rows of an only scale that were swept before it was laid out.
  void copy(const StoredRows& rows, Executor& executor) const;

  /// The forward rows that were written, whose heads must hold no blocks.
  [[nodiscard]] StoredRows written(std::size_t scale, Executor& executor) const;
};

}  // namespace keyportal::stages
