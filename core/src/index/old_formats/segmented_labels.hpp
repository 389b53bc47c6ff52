// The query of a cluster with key portals: one probe for each segment of the paths in B(X) and
// P(X).
#pragma once

#include <cstdint>

#include "core/src/index/labels.hpp"

namespace keyportal::index {

/// For labels with segments. Adds its probes to `probes`.
double key_portal_distance(const Labels& labels, std::uint32_t u, std::uint32_t v,
                           std::uint64_t& probes);

}  // namespace keyportal::index
