// Queries that scan blocks of portals, compiled for each instruction set.
#pragma once

#include <cstdint>
#include <span>

#include "core/src/index/labels.hpp"

namespace keyportal::index {

struct ScanKernels {
  double (*distance)(const Labels&, std::uint32_t u, std::uint32_t v);
  /// The same, adding its probes to `probes`.
  double (*counted)(const Labels&, std::uint32_t u, std::uint32_t v, std::uint64_t& probes);
  void (*distances)(const Labels&, std::span<const Vertex> sources, std::span<const Vertex> targets,
                    std::span<double> out);
};

/// The best kernels that this processor has, for labels without segments.
ScanKernels scan_kernels(std::uint32_t entry_bytes);

}  // namespace keyportal::index
