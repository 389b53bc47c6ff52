// Lines that were drawn to meet often miss each other by a little.
#pragma once

#include "core/src/read/draft.hpp"

namespace keyportal::read {

/// An unbroken part of a line.
struct LineEnds {
  std::array<std::uint32_t, 2> vertices;
  double length;
};

/// Joins the ends that lie within ReadOptions::join_within of each other, by edges as long as their
/// gaps if the lines are `measured`, and otherwise of length 0. Without that option, notes the
/// loose ends that nearly meet another.
void join_or_note_near_ends(Draft& draft, std::span<const LineEnds> lines, Surface surface,
                            bool measured);

}  // namespace keyportal::read
