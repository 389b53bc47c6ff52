// A perfect hash from the keys of a subdivision's nodes to the slots of their records.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/freeze/placer.hpp"
#include "stages/subdivide/subdivision.hpp"

namespace keyportal::stages {

struct NodeMap {
  index::NodeHash hash;
  std::vector<std::uint16_t> pilots;

  [[nodiscard]] index::NodeTable place(std::uint64_t record_bytes, Placer& placer) const;
  void write(const index::NodeTable& table, std::span<std::byte> section) const;
  [[nodiscard]] std::byte* record(const index::NodeTable& table, index::NodeKey key,
                                  std::span<std::byte> section) const;
};

NodeMap map_nodes(const Subdivision& subdivision);

}  // namespace keyportal::stages
