// The vector kernels of a matrix. Sixteen targets lie in the lanes, and make a strip.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "core/src/index/records/code.hpp"

namespace keyportal::index {

inline constexpr std::size_t strip_lanes = 16;

/// A bit for each lane.
using LaneSet = std::uint32_t;
using StripCells = std::array<double, strip_lanes>;

/// The first columns of one block: the source's raw values, and for each a vector of the strip's.
struct BlockTerm {
  const void* source;
  const void* strip;
  std::size_t columns;
};

struct LaneKernels {
  /// In each lane, the distance that the least sum stands for.
  void (*least_sums)(std::span<const BlockTerm> terms, const Code& code, StripCells& answers);
  /// Writes rows[lane][column] to out[column][lane], for sixteen rows of a block each.
  void (*transpose)(const void* rows, void* out);
  /// Lowers these lanes of `best`.
  void (*lower)(double* best, const StripCells& answers, LaneSet lanes);
  LaneSet (*below)(const StripCells& answers, double bound);
  LaneSet (*above)(const StripCells& answers, double bound);
};

/// The best that this processor has, for raw values that are doubles or floats.
LaneKernels lane_kernels(bool exact);

}  // namespace keyportal::index
