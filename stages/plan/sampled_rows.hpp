// The rows that a few vertices would have in any scale, found without a sweep.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "stages/customise/customisation.hpp"

namespace keyportal::stages {

/// The blocks of all sampled rows, for portals of one radius.
struct SampledBlocks {
  struct Block {
    /// From the row's vertex.
    double distance;
    /// Of the node that has the block's first portal.
    double diameter;
  };
  std::vector<Block> blocks;
  std::size_t rows = 0;
  std::size_t longest_row = 0;
};

class SampledRows {
 public:
  /// `diameters` are those of node_diameters.
  SampledRows(const Shape& shape, const Customisation& customisation,
              std::span<const double> diameters, Executor& executor);

  /// Each node chooses its portals as if its ancestors had none.
  [[nodiscard]] SampledBlocks blocks(double radius, Scratch& scratch) const;

 private:
  /// A node above a sampled vertex, and the vertex's distance from each place of its front.
  struct Ancestor {
    std::uint32_t node;
    std::vector<double> distances;
  };

  template <class Lane>
  [[nodiscard]] std::vector<Ancestor> climb(const FrontRows<Lane>& rows, std::uint32_t position,
                                            Scratch& scratch) const;
  [[nodiscard]] std::vector<std::uint32_t> portals(std::uint32_t node, double radius,
                                                   Scratch& scratch) const;

  const Shape& shape_;
  const Customisation& customisation_;
  std::span<const double> diameters_;
  /// For each vertex, from the root down.
  std::vector<std::vector<Ancestor>> samples_;
};

}  // namespace keyportal::stages
