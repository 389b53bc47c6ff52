// How long an OpenStreetMap way takes. travel_table.hpp has the numbers.
#pragma once

#include <array>
#include <optional>

#include "core/src/read/formats/highways.hpp"
#include "core/src/read/formats/travel_table.hpp"

namespace keyportal::read {

struct Pace {
  /// In metres a second, in the order of the way's nodes and against it.
  std::array<double, 2> speed{1, 1};
  /// Of a ferry's whole crossing, in seconds. It takes the place of the speeds.
  std::optional<double> duration{};
  /// The way has a speed limit that was not understood.
  bool unread_limit = false;
};

/// For Highways::all, that of the fastest traveller who may use the way.
Pace pace_along(const TagLookup& tag, Highways filter, double maxspeed_factor);

/// For Highways::all, those of a car.
const travel::Delays& delays_of(Highways filter);

/// The seconds that a node's signal or gate takes, in the order of its way's nodes and against it.
std::array<double, 2> delay_at(const TagLookup& tag, Highways filter);

/// For an angle from -1, sharply left, to 1, sharply right. Traffic keeps to the right.
double turn_seconds(double half_turns, const travel::Delays& delays);

}  // namespace keyportal::read
