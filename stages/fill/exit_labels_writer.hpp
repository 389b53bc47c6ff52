// Writes exit labels into a zeroed section, where their layout has placed them.
#pragma once

#include <span>

#include "stages/fill/stored_rows.hpp"
#include "stages/plan/layout.hpp"

namespace keyportal::stages {

/// From the entries of one direction of the twigs. `lower` is the exit that comes later in the
/// subdivision.
template <class Offset>
void set_offsets(const index::TwigVertex& vertex, const Offset* entries, std::uint32_t lower,
                 index::ExitHead<Offset>& head) {
  head.offsets[0] = entries[vertex.own_entries() + lower];
  if (vertex.exit_count() == 2) head.offsets[1] = entries[vertex.own_entries() + 1 - lower];
}

struct ExitLabelsWriter {
  const Shape& shape;
  const ScalePlan& scale;
  const ExitLayout& layout;
  std::span<std::byte> section;

  /// Writes the nodes' records and the heads. These take their offsets from the entries of the
  /// twigs, which must be written already.
  void write_directory(const index::TwigsHeader& twigs, Executor& executor) const;

  /// Of a row on the separator of the node `index`.
  [[nodiscard]] RowPlace place(Direction direction, std::uint32_t index,
                               std::uint32_t position) const;

  /// For a sweep. It holds a copy of this writer.
  [[nodiscard]] Destination destination(Direction direction) const;
};

}  // namespace keyportal::stages
