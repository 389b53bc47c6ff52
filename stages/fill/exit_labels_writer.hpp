// Writes exit labels into a zeroed section, where their layout has placed them.
#pragma once

#include <span>

#include "stages/fill/fill.hpp"
#include "stages/plan/layout.hpp"

namespace keyportal::stages {

struct ExitLabelsWriter {
  const Shape& shape;
  const ScalePlan& scale;
  const ExitLayout& layout;
  std::span<std::byte> section;

  /// Writes the nodes' records and the heads. These take their offsets from the entries of the
  /// twigs, which must be written already.
  void write_directory(const index::TwigsHeader& twigs, Executor& executor) const;

  /// For a sweep. It holds a copy of this writer.
  [[nodiscard]] Destination destination(Direction direction) const;
};

}  // namespace keyportal::stages
