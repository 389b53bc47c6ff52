// Rings by distance from a root, as in Klein, Plotkin and Rao's decomposition. With a pitch of k,
// ring j is the home of the vertices from kj + 1 to kj + k + 1 radii out, and reaches one radius
// further inwards and outwards, so it holds their whole balls. A vertex lies in at most two rings.
// Each component of a ring is chopped again until it is narrow enough, which in the plane takes two
// or three rounds.
#include "stages/cover/cover.hpp"

#include <algorithm>
#include <array>

#include "stages/support/loops.hpp"
#include "stages/support/partition.hpp"
#include "stages/support/search.hpp"

namespace keyportal::stages {
namespace {

/// Each round adds 2 / pitch to the vertices that are stored. Two rounds then leave squares of 10
/// radii, whose diagonals are narrow enough.
constexpr std::uint32_t ring_pitch = 8;
constexpr std::uint32_t ring_width = ring_pitch + 2;
constexpr double most_eccentricity = (widest_cluster - 1) / 2 / 1.01;
static_assert(ring_width < most_eccentricity, "a piece that is chopped must get smaller");

using Clusters = std::vector<Cluster>;

Clusters chop(Cluster piece, double radius, Executor& executor);

Clusters joined(std::span<Clusters> lists) {
  Clusters all;
  for (Clusters& list : lists) std::move(list.begin(), list.end(), std::back_inserter(all));
  return all;
}

/// Chops each of the parts that is home to a vertex, by at_home(v). The covered network has v as
/// number(v).
template <class Number, class AtHome>
Clusters chop_parts(const Network& network, const Number& number, const Partition& parts,
                    const AtHome& at_home, double radius, Executor& executor) {
  std::vector<Clusters> found(parts.count());
  const auto size_of = [&](std::size_t part) { return parts.members(part).size(); };
  for_weighted(
      executor, found.size(), pass_grain / 2, size_of, [&](std::size_t part, Executor& inner) {
        const auto members = parts.members(part);
        if (members.size() == 1) return;
        auto home = tabulate(inner, members.size(),
                             [&](auto i) -> std::uint8_t { return at_home(members[i]); });
        if (std::find(home.begin(), home.end(), 1) == home.end()) return;
        found[part] =
            chop({induced(network, parts, part, Keep::everything, inner),
                  tabulate(inner, members.size(), [&](auto i) { return number(members[i]); }),
                  std::move(home)},
                 radius, inner);
      });
  return joined(found);
}

Clusters chop(Cluster piece, double radius, Executor& executor) {
  // Any root will do, and one on the rim needs the fewest rings. Counting hops is quicker, but
  // serial.
  const std::uint32_t rim = piece.network.cell.empty()
                                ? breadth_first(piece.network, 0).farthest
                                : dijkstra(piece.network, 0, executor).farthest;
  const ShortestPathTree tree = dijkstra(piece.network, rim, executor);
  piece.eccentricity = tree.eccentricity();
  std::array<Clusters, 2> found;
  if (tree.eccentricity() <= most_eccentricity * radius) {
    found[0].push_back(std::move(piece));
    return std::move(found[0]);
  }
  const auto band = [&](std::uint32_t v) {
    return static_cast<std::uint32_t>(tree.distance[v] / radius);
  };
  // Every other ring is disjoint from the next but one.
  const bool fork = piece.network.size() > pass_grain / 2;
  for_items(executor, fork, 2, [&](std::uint32_t parity, Executor& inner) {
    const auto ring = tabulate(inner, piece.network.size(), [&](std::uint32_t v) {
      const std::uint32_t latest = band(v) / ring_pitch;
      const bool in_earlier = latest > 0 && band(v) % ring_pitch < ring_width - ring_pitch;
      return latest % 2 == parity ? latest : in_earlier ? latest - 1 : none;
    });
    const auto at_home = [&](std::uint32_t v) {
      return piece.home[v] != 0 && (std::max(band(v), 1U) - 1) / ring_pitch == ring[v];
    };
    found[parity] = chop_parts(
        piece.network, [&](std::uint32_t v) { return piece.vertices[v]; },
        components(piece.network, inner, ring), at_home, radius, inner);
  });
  return joined(found);
}

}  // namespace

std::vector<Cluster> cover(const Network& network, double radius, Executor& executor) {
  const Charge charge(executor.memory(), 6 * network.bytes(), "a cover");
  // Far more than rounding can take from a distance of up to 2^32 radii.
  const double padded = radius * (1 + 1e-3);
  return chop_parts(
      network, [](std::uint32_t v) { return v; }, components(network, executor),
      [](std::uint32_t /*v*/) { return true; }, padded, executor);
}

}  // namespace keyportal::stages
