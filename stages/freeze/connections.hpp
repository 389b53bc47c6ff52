// Freezes Thorup's labels into index::ConnectionsHeader and its arrays.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/freeze/node_map.hpp"
#include "stages/freeze/placer.hpp"
#include "stages/thorup/connections.hpp"

namespace keyportal::stages {

/// All that the stages found out for Thorup's labels.
struct ThorupLabelling {
  Subdivision subdivision;
  NodeMap node_map;
  std::vector<Paths> paths;
  Connections connections;
  /// For each vertex.
  std::vector<std::uint32_t> component;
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

}  // namespace keyportal::stages
