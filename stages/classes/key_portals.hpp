// Key portals (Lemma 5): for two classes, the portal that is best for their representatives. For
// any two members it is within twice the class slack of their own best.
#pragma once

#include <cstdint>
#include <span>

#include "stages/classes/classes.hpp"

namespace keyportal::stages {

/// The entries of a segment's table: one for each unordered pair of classes.
inline std::uint64_t table_size(const Segment& segment) {
  const std::uint64_t classes = segment.representatives.size();
  return classes * (classes + 1) / 2;
}

/// Writes the key portal of classes i >= j, counted from the segment's first, at i (i + 1) / 2 + j.
void fill_key_portals(const Subdivision& subdivision, const ScaleRows& rows, const Segment& segment,
                      std::span<std::uint16_t> table, Executor& executor);

}  // namespace keyportal::stages
