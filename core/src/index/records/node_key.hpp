// Nearest common ancestors in constant time.
//
// A node's key spells its turns from the root in the leading bits, and ends with a one bit. The
// common ancestor of two keys is a few bit operations, and a perfect hash takes a key to a slot.
#pragma once

#include <bit>
#include <cstdint>

namespace keyportal::index {

using NodeKey = std::uint64_t;

inline constexpr NodeKey root_key = NodeKey{1} << 63;
inline constexpr int max_level = 63;

constexpr int level_of(NodeKey key) { return max_level - std::countr_zero(key | root_key); }

constexpr NodeKey child_key(NodeKey key, bool right) {
  const NodeKey half = (key & -key) >> 1;
  return right ? key + half : key - half;
}

constexpr NodeKey common_ancestor(NodeKey a, NodeKey b) {
  const NodeKey last = root_key >> std::countl_zero((a ^ b) | (a & -a) | (b & -b) | 1);
  return (a & -last) | last;
}

/// Keys fall into buckets, and each bucket's pilot steers its keys to free slots.
struct NodeHash {
  std::uint64_t seed = 0;
  std::uint32_t buckets = 0;
  std::uint32_t slots = 0;

  [[nodiscard]] std::uint64_t mix(NodeKey key) const {
    const std::uint64_t spread = (key ^ (key >> 32) ^ seed) * 0x9e3779b97f4a7c15;
    return spread ^ (spread >> 29);
  }
  [[nodiscard]] std::uint32_t bucket(std::uint64_t mixed) const {
    return ((mixed >> 32) * buckets) >> 32;
  }
  [[nodiscard]] std::uint32_t slot(std::uint64_t mixed, std::uint16_t pilot) const {
    const std::uint64_t steered = (mixed ^ (pilot * 0xc2b2ae3d27d4eb4f)) * 0xd6e8feb86659fd93;
    return ((steered >> 32) * slots) >> 32;
  }
  [[nodiscard]] std::uint32_t find(NodeKey key, const std::uint16_t* pilots) const {
    const std::uint64_t mixed = mix(key);
    return slot(mixed, pilots[bucket(mixed)]);
  }
};

}  // namespace keyportal::index
