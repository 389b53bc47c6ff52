// The table of centres, read from one source to many targets at a time.
#pragma once

#include <vector>

#include "core/src/index/centre_table.hpp"
#include "core/src/index/matrix/lane_kernels.hpp"

namespace keyportal::index {

class TableRows {
 public:
  /// The table may be empty. It then leaves every pair open, with entry 0.
  TableRows(const CentreTable& table, const LaneKernels& kernels);

  /// They are padded to whole strips, by repeating the last.
  void set_targets(std::span<const CentreOffset> targets);
  /// Keeps the first strips alone.
  void keep_strips(std::size_t count) { width_ = count * strip_lanes; }

  /// Asks for an eighth of the source's entries, which lie in most of the lines that it will read.
  void prefetch(CentreOffset source, std::size_t turn) const;

  /// Writes each pair's entry, and its answer, or else infinity and a bit in its strip of `open`.
  void read(CentreOffset source, std::uint8_t* entries, double* answers, std::uint16_t* open);

 private:
  const CentreTable& table_;
  const LaneKernels& kernels_;
  /// For each value of an entry: its upper bound, and the offsets below which that is certified.
  std::vector<std::array<double, 2>> bounds_;
  std::size_t width_ = 0;
  /// For each target.
  std::vector<std::uint32_t> centres_;
  std::vector<std::uint32_t> columns_;
  std::vector<double> offsets_;
  std::vector<std::uint32_t> places_;
  std::vector<double> offsets_below_;
};

}  // namespace keyportal::index
