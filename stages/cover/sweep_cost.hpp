// What the two kinds of sweep would take on a cluster, known before either is paid for.
#pragma once

#include <cstdint>

#include "stages/plan/ledger.hpp"
#include "stages/shape/shape.hpp"

namespace keyportal::stages {

/// No walk that a Dijkstra sweep measures has more edges: it is a path in each of some nested
/// nodes.
std::uint64_t most_edges_of_a_search(const Shape& shape);

/// It counts operations and measures nothing, so it says the same on every machine. `scale` is the
/// one that products would get; searches need twice its portals, where it thins them out at all.
bool dijkstra_is_cheaper(const Shape& shape, const Network& network, const Scale& scale);

}  // namespace keyportal::stages
