// A perfect hash from the keys of a subdivision's nodes to the slots of their records.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/shape/subdivision.hpp"

namespace keyportal::stages {

struct NodeMap {
  index::NodeHash hash;
  std::vector<std::uint16_t> pilots;

  [[nodiscard]] std::uint32_t slot(index::NodeKey key) const {
    return hash.find(key, pilots.data());
  }
};

NodeMap map_nodes(const Subdivision& subdivision, Executor& executor);

}  // namespace keyportal::stages
