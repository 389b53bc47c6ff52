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

/// Slots only fill up, so no earlier pilot can serve later on.
std::uint16_t first_pilot_to_try(const index::NodeHash& hash, std::span<const std::uint64_t> mixed,
                                 std::span<const std::uint32_t> members,
                                 const std::vector<bool>& taken) {
  std::uint16_t pilot = 0;
  const auto blocked = [&](std::uint32_t key) { return taken[hash.slot(mixed[key], pilot)]; };
  while (pilot < UINT16_MAX && std::ranges::any_of(members, blocked)) ++pilot;
  return pilot;
}

bool find_pilots(std::span<const Node> nodes, NodeMap& map, Executor& executor) {
  const auto mixed =
      tabulate(executor, nodes.size(), [&](auto i) { return map.hash.mix(nodes[i].key); });
  const Partition buckets(
      tabulate(executor, nodes.size(), [&](auto i) { return map.hash.bucket(mixed[i]); }),
      map.hash.buckets, executor);
  // Hardly any bucket has more keys than this, and the order of those does not matter.
  constexpr std::uint32_t many = 16;
  const auto room = tabulate(executor, buckets.count(), [&](std::uint32_t bucket) -> std::uint8_t {
    return many - std::min<std::uint32_t>(buckets.members(bucket).size(), many);
  });
  const Partition by_room(room, many + 1, executor);
  std::vector<bool> taken(map.hash.slots);
  map.pilots.assign(map.hash.buckets, 0);
  // The buckets of a batch make most of their tries at once, and then take their slots in turn.
  constexpr std::size_t buckets_a_task = 256;
  const std::size_t most_in_batch = buckets.count() / 16 + buckets_a_task;
  for (std::uint32_t left = 0; left < many; ++left) {
    for (auto rest = by_room.members(left); !rest.empty();) {
      const auto batch = rest.first(std::min(rest.size(), most_in_batch));
      rest = rest.subspan(batch.size());
      for_ranges(executor, batch.size(), buckets_a_task, [&](std::size_t begin, std::size_t end) {
        for (const std::uint32_t bucket : batch.subspan(begin, end - begin))
          map.pilots[bucket] = first_pilot_to_try(map.hash, mixed, buckets.members(bucket), taken);
      });
      for (const std::uint32_t bucket : batch) {
        while (!steer(map.hash, mixed, buckets.members(bucket), map.pilots[bucket], taken)) {
          if (++map.pilots[bucket] == 0) return false;
        }
      }
    }
  }
  return true;
}

}  // namespace

NodeMap map_nodes(const Subdivision& subdivision, Executor& executor) {
  const std::uint32_t count = subdivision.nodes.size();
  // Three keys a bucket and a ninth of the slots free: a pilot is then found in a few tries.
  NodeMap map{{0, count / 3 + 1, count + count / 8 + 1}, {}};
  while (!find_pilots(subdivision.nodes, map, executor)) ++map.hash.seed;
  return map;
}

}  // namespace keyportal::stages
