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
inline constexpr LaneSet all_lanes = (1U << strip_lanes) - 1;
using StripCells = std::array<double, strip_lanes>;

/// The first columns of one block: the source's raw values, and for each a vector of the strip's.
/// After its last column, a decoded block has one more with the least of each row.
struct BlockTerm {
  const void* source;
  const void* strip;
  std::size_t columns;
};

struct LaneKernels {
  /// In these lanes, the distance that the least sum stands for. Overwrites the terms.
  void (*least_sums)(std::span<BlockTerm> terms, LaneSet lanes, const Code& code,
                     StripCells& answers);
  /// Adds the column of least values, to a source's block and to a strip's.
  void (*finish_source)(void* block);
  void (*finish_strip)(void* block);
  /// Writes rows[lane][column] to out[column][lane], for sixteen rows of a block each.
  void (*transpose)(const void* rows, void* out);
  /// Lowers these lanes of `best`.
  void (*lower)(double* best, const StripCells& answers, LaneSet lanes);
  LaneSet (*below)(const StripCells& answers, double bound);
  LaneSet (*above)(const StripCells& answers, double bound);
  /// These two are for TableRows, and take whole strips of targets.
  void (*places)(std::uint32_t source, std::uint32_t row, std::span<const std::uint32_t> targets,
                 const std::uint32_t* columns, std::uint32_t* out);
  /// `answers` comes with the upper bounds of the centres.
  void (*certify)(double source_offset, std::span<const double> offsets,
                  const double* offsets_below, double unit, double* answers, std::uint16_t* open);
};

/// The best that this processor has, for raw values that are doubles or floats.
LaneKernels lane_kernels(bool exact);

}  // namespace keyportal::index
