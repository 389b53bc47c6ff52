// OSMnx writes a two-way street as two rows, one for each direction, and calls both two-way. Other
// tools write it once, and two opposite rows are then parallel streets.
#pragma once

#include "core/src/read/draft.hpp"

namespace keyportal::read {

/// The arcs of a row that exist, as bits.
enum class Heading : std::uint8_t { none, forward, backward, both };

/// The rows are the draft's edges. Where most two-way rows come with an opposite one,
/// those become one arc each. Notes what it chose, if the choice changes a distance. Unless the
/// rows are `flagged`, they are two-way only for want of a word on it.
void pair_opposite_rows(Draft& draft, std::span<Heading> headings, bool flagged);

}  // namespace keyportal::read
