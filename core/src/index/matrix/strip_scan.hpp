// The labels' query of scan.cpp, from one source to the targets of a strip at once.
#pragma once

#include <vector>

#include "core/src/index/matrix/decoded_rows.hpp"
#include "core/src/index/records/centre_table.hpp"

namespace keyportal::index {

/// For each lane, the scales that the table of centres expects.
struct LikelyScales {
  std::array<std::uint8_t, strip_lanes> lowest;
  std::array<std::uint8_t, strip_lanes> highest;
};

class StripScan {
 public:
  explicit StripScan(const RowContext& context)
      : context_(context),
        scales_(context.source.scales),
        terms_(64 * std::size_t{context.first_word.back()}) {}

  /// Lowers these lanes of `best` to the labels' answers.
  void run(DecodedRows& source, DecodedRows& strip, LaneSet lanes, const LikelyScales& likely,
           double* best);

 private:
  using ScaleLanes = std::array<LaneSet, max_label_scales + 1>;

  void scan_node(NodeKey key, LaneSet lanes, const LikelyScales& likely, double* best);
  [[nodiscard]] ScaleLanes first_scales(LaneSet lanes, const LikelyScales& likely) const;
  LaneSet send_down(std::uint32_t scale, LaneSet lanes, ScaleLanes& down);
  const StripCells& answers(std::uint32_t scale);
  void multiply(std::uint32_t scale);

  const RowContext& context_;
  std::span<const LabelScale> scales_;
  std::vector<BlockTerm> terms_;
  DecodedRows* source_ = nullptr;
  DecodedRows* strip_ = nullptr;
  /// The last node, which the next source mostly shares.
  NodeKey key_ = 0;
  NodeScan node_{};
  /// A bit for each scale whose answers at that node are known.
  std::uint32_t known_ = 0;
  alignas(64) std::array<StripCells, max_label_scales> answers_{};
};

}  // namespace keyportal::index
