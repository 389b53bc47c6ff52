// The labels' query of scan.cpp, from one source to the targets of a strip at once.
#pragma once

#include <vector>

#include "core/src/index/centre_table.hpp"
#include "core/src/index/matrix/decoded_rows.hpp"

namespace keyportal::index {

class StripScan {
 public:
  StripScan(const RowContext& context, const CentreTable& table);

  /// Lowers these lanes of `best` to the labels' answers. Each lane has its entry of the table.
  void run(DecodedRows& source, DecodedRows& strip, LaneSet lanes, const std::uint8_t* entries,
           double* best);

 private:
  using ScaleLanes = std::array<LaneSet, max_label_scales + 1>;

  void scan_node(NodeKey key, LaneSet lanes, const std::uint8_t* entries, double* best);
  [[nodiscard]] ScaleLanes first_scales(LaneSet lanes, const std::uint8_t* entries) const;
  LaneSet send_down(std::uint32_t scale, LaneSet lanes, ScaleLanes& down);
  const StripCells& answers(std::uint32_t scale);

  const RowContext& context_;
  std::span<const LabelScale> scales_;
  std::vector<BlockTerm> terms_;
  /// By a node's likeliest scale and an entry of the table, the scale that a query starts at.
  std::vector<std::array<std::uint8_t, 256>> first_scale_;
  DecodedRows* source_ = nullptr;
  DecodedRows* strip_ = nullptr;
  /// The last node, which the next source mostly shares.
  NodeKey key_ = 0;
  NodeScan node_{};
  LaneSet lanes_ = 0;
  /// A bit for each scale whose answers at that node are known.
  std::uint32_t known_ = 0;
  alignas(64) std::array<StripCells, max_label_scales> answers_{};
};

}  // namespace keyportal::index
