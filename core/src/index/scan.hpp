// Queries that scan blocks of portals, compiled for each instruction set.
#pragma once

#include <cstdint>
#include <span>

#include "core/src/index/batch.hpp"
#include "core/src/index/labels.hpp"

namespace keyportal::index {

/// `likely` only says where to start; its lowest scale is one that the labels have.
struct ScanKernels {
  double (*distance)(const Labels&, std::uint32_t u, std::uint32_t v, ScaleRange likely);
  /// The same, adding its probes to `probes`.
  double (*counted)(const Labels&, std::uint32_t u, std::uint32_t v, ScaleRange likely,
                    std::uint64_t& probes);
  void (*distances)(const Labels&, const Batch& batch);
};

/// The best kernels that this processor has, for labels without segments.
ScanKernels scan_kernels(const Labels& labels);

}  // namespace keyportal::index
