// What a cluster will take, foreseen from its subdivision before any sweep is paid for.
#pragma once

#include <cstdint>

#include "stages/cover/scale_cover.hpp"
#include "stages/plan/ledger.hpp"

namespace keyportal::stages {

/// It counts operations and measures nothing, so it says the same on every machine. `scale` is the
/// one that products would get; searches need twice its portals, where it thins them out at all.
bool dijkstra_is_cheaper(const Shape& shape, const Network& network, const Scale& scale);

/// A low estimate of the bytes of its key portal tables. Tables that outgrow it are charged round
/// by round, as their classes are split.
std::uint64_t forecast_tables(const DissectedCluster& cluster, const Scale& scale, double epsilon,
                              unsigned eta);

/// With this eta no cluster that inherits from the subdivision needs a table.
unsigned eta_without_tables(const Subdivision& whole, std::uint32_t entry_bytes);

}  // namespace keyportal::stages
