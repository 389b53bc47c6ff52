// What the plan of an updater leaves unused, so that it still holds after most changes. None of
// these numbers is part of a proof: an update checks the plan, and plans anew where it fails.
#pragma once

#include <array>
#include <cstdint>

namespace keyportal::stages {

enum class Room : std::uint8_t { tight, for_updates };

/// The codes span lengths that are this many times shorter than the shortest, by the first factor
/// that leaves the entries as narrow as they are.
inline constexpr std::array<double, 2> room_below_lengths{8, 2};
/// They then also span this many times the diameter.
inline constexpr double room_above_diameter = 1.25;
/// A row has the blocks within this many times its reach.
inline constexpr double room_beyond_reach = 1.04;
/// A node has the scales of this many times its diameter.
inline constexpr double room_in_nodes = 1.1;

}  // namespace keyportal::stages
