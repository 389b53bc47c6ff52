// Writes one dense scale over a graph's junctions as an index::ExitLabelsHeader and its arrays.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "stages/fill/scale_rows.hpp"
#include "stages/freeze/placer.hpp"

namespace keyportal::stages {

struct ExitLabelsPlan {
  index::ExitLabelsHeader header;
  /// Where the rows of each node start.
  Buffer<std::uint32_t> first_block;
  std::uint64_t max_probes = 0;
  std::size_t ways = 1;
};

/// Empty, and nothing is placed, unless the shape has twigs and these scales fit the layout.
std::optional<ExitLabelsPlan> plan_exit_labels(const Shape& shape,
                                               std::span<const ScaleRows> scales, std::size_t ways,
                                               Placer& placer);

/// Sweeps the rows of each way into their places.
void write_exit_rows(const Shape& shape, std::span<const ScaleRows> of_way,
                     const ExitLabelsPlan& plan, std::span<std::byte> section, Executor& executor);

/// The heads take their offsets from the entries of the twigs, which are written already.
void write_exit_heads(const Shape& shape, const ExitLabelsPlan& plan,
                      const index::TwigsHeader& twigs, std::span<std::byte> section,
                      Executor& executor);

}  // namespace keyportal::stages
