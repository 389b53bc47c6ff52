// How long an OpenStreetMap way takes. docs/streets.md has the table of speeds.
#pragma once

#include <array>
#include <optional>

#include "core/src/read/formats/highways.hpp"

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
Pace pace_along(const TagLookup& tag, Highways filter);

}  // namespace keyportal::read
