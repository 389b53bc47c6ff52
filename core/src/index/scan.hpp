// Queries that scan blocks of portals, compiled for each instruction set.
#pragma once

#include <cstdint>
#include <span>

#include "core/src/index/batch.hpp"
#include "core/src/index/labels.hpp"

namespace keyportal::index {

/// A query as it goes through the scales. A scale never answers too short, and is right for every
/// pair with lo < d <= hi. So an answer of at most hi shows d <= hi, and an answer of at least
/// (1 + eps) lo shows d >= lo or else that the pair is too far for this scale. The walk therefore
/// never has to turn round.
struct ScaleCursor {
  std::uint32_t scale;
  /// -1 or 1 once it has gone down or up.
  std::int32_t moved = 0;
  double best = infinity;

  /// Takes the answer of `scale`. Returns whether `best` is now certified, and else moves on.
  [[gnu::always_inline]] bool take(std::span<const LabelScale> scales, double answer) {
    best = std::min(best, answer);
    if (answer < scales[scale].certified_from && moved <= 0 && scale > 0) {
      moved = -1;
      do {
        --scale;
      } while (scale > 0 && answer <= scales[scale - 1].hi);
      return false;
    }
    if (!(answer > scales[scale].hi && moved >= 0 && scale + 1 < scales.size())) return true;
    moved = 1;
    ++scale;
    return false;
  }
};

/// `likely` only says where to start; its lowest scale is one that the labels have.
struct ScanKernels {
  double (*distance)(const Labels&, std::uint32_t u, std::uint32_t v, ScaleRange likely);
  /// The same, adding its probes to `probes`.
  double (*counted)(const Labels&, std::uint32_t u, std::uint32_t v, ScaleRange likely,
                    std::uint64_t& probes);
  void (*distances)(const Labels&, const Batch& batch);
  /// Whether a matrix gets the same answers from the blocks of each scale.
  bool by_blocks;
};

/// The best kernels that this processor has.
ScanKernels scan_kernels(const Labels& labels);

/// For entries of one byte, without key lines. Adds to `probes`, unless that is null.
double scan_one_scale(const Labels& labels, std::uint32_t u, std::uint32_t v, std::uint32_t scale,
                      std::uint64_t* probes);

}  // namespace keyportal::index
