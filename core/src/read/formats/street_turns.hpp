// The turns of a graph that was read from OpenStreetMap.
#pragma once

#include "core/src/graph/turn_rules.hpp"
#include "core/src/read/formats/restrictions.hpp"
#include "core/src/read/formats/travel_table.hpp"

namespace keyportal::read {

/// What the file says beside the graph.
struct StreetSigns {
  RestrictedPaths restrictions{};
  /// Arcs that end at a signal or a gate, with the seconds that passing it takes.
  std::vector<Edge> delayed{};
  /// The arcs of streets that are only for those who start or end there, and the arcs of other
  /// streets that may run beside these.
  std::vector<Edge> local{};
  std::vector<Edge> beside_local{};
  /// Null unless turns take time.
  const travel::Delays* delays = nullptr;
};

TurnRules turns_in(const Graph& graph, const StreetSigns& signs, Loops& loops);

}  // namespace keyportal::read
