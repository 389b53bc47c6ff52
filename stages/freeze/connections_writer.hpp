// Writes Thorup's labels as an index::ConnectionsHeader and its arrays.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/freeze/freeze.hpp"
#include "stages/network/partition.hpp"
#include "stages/thorup/connections.hpp"

namespace keyportal::stages {

/// All that the stages found out for Thorup's labels.
struct ThorupLabelling {
  const Shape& shape;
  const Connections& connections;
  const Partition& components;
};

struct ConnectionsPlan {
  index::ConnectionsHeader header;
  /// Where the row of each node's first vertex starts.
  std::vector<std::uint64_t> first_row;
  std::uint64_t max_probes = 0;
};

ConnectionsPlan plan_connections(const ThorupLabelling& labelling, Placer& placer);

void write_connections(const ThorupLabelling& labelling, const ConnectionsPlan& plan,
                       std::span<std::byte> section, Executor& executor);

/// Thorup's labels as an oracle of their own.
Oracle freeze_connections(const Graph& graph, const Recipe& recipe, const Shape& shape,
                          const Connections& connections, const Partition& components,
                          Executor& executor);

}  // namespace keyportal::stages
