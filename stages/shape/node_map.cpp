// Hash and displace (Belazzougui, Botelho and Dietzfelbinger): the fullest buckets go first, and
// each tries pilots until its keys all land on free slots.
#include "stages/shape/node_map.hpp"

#include <algorithm>

#include "stages/support/partition.hpp"

namespace keyportal::stages {
namespace {

bool steer(const index::NodeHash& hash, std::span<const std::uint64_t> mixed,
           std::span<const std::uint32_t> members, std::uint16_t pilot, std::vector<bool>& taken) {
  for (std::size_t i = 0; i < members.size(); ++i) {
    const std::uint32_t slot = hash.slot(mixed[members[i]], pilot);
    if (taken[slot]) {
      while (i-- > 0) taken[hash.slot(mixed[members[i]], pilot)] = false;
      return false;
    }
    taken[slot] = true;
  }
  return true;
}

bool find_pilots(std::span<const Node> nodes, NodeMap& map) {
  std::vector<std::uint64_t> mixed(nodes.size());
  Buffer<std::uint32_t> bucket_of(nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    mixed[i] = map.hash.mix(nodes[i].key);
    bucket_of[i] = map.hash.bucket(mixed[i]);
  }
  const Partition buckets(std::move(bucket_of), map.hash.buckets);
  // Hardly any bucket has more keys than this, and the order of those does not matter.
  constexpr std::uint32_t many = 16;
  Buffer<std::uint32_t> room(buckets.count());
  for (std::uint32_t bucket = 0; bucket < buckets.count(); ++bucket) {
    room[bucket] = many - std::min<std::uint32_t>(buckets.members(bucket).size(), many);
  }
  const Partition by_room(std::move(room), many + 1);
  std::vector<bool> taken(map.hash.slots);
  map.pilots.assign(map.hash.buckets, 0);
  for (std::uint32_t left = 0; left < many; ++left) {
    for (const std::uint32_t bucket : by_room.members(left)) {
      while (!steer(map.hash, mixed, buckets.members(bucket), map.pilots[bucket], taken)) {
        if (++map.pilots[bucket] == 0) return false;
      }
    }
  }
  return true;
}

}  // namespace

NodeMap map_nodes(const Subdivision& subdivision) {
  const std::uint32_t count = subdivision.nodes.size();
  // Three keys a bucket and a ninth of the slots free: a pilot is then found in a few tries.
  NodeMap map{{0, count / 3 + 1, count + count / 8 + 1}, {}};
  while (!find_pilots(subdivision.nodes, map)) ++map.hash.seed;
  return map;
}

}  // namespace keyportal::stages
