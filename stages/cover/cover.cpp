// Rings by distance from a root, as in Klein, Plotkin and Rao's decomposition. With a pitch of k,
// ring j is the home of the vertices from kj + 1 to kj + k + 1 radii out, and reaches one radius
// further inwards and outwards, so it holds their whole balls. A vertex lies in at most two rings.
// Each component of a ring is chopped again until it is narrow enough, which in the plane takes two
// or three rounds.
#include "stages/cover/cover.hpp"

#include <algorithm>
#include <numeric>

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

void chop(Cluster piece, double radius, std::vector<Cluster>& clusters, Executor& executor);

/// Chops each of the parts that is home to a vertex, by at_home(vertex of the piece).
template <class AtHome>
void chop_parts(const Network& network, std::span<const std::uint32_t> vertices,
                const Partition& parts, const AtHome& at_home, double radius,
                std::vector<Cluster>& clusters, Executor& executor) {
  const std::size_t grain =
      std::max<std::size_t>(1, parts.count() * 4096ULL / (network.size() + 1));
  std::vector<std::vector<Cluster>> found((parts.count() + grain - 1) / grain);
  for_items(executor, network.size() > 4096, found.size(), [&](std::size_t group, Executor& inner) {
    const std::size_t end = std::min<std::size_t>(parts.count(), (group + 1) * grain);
    for (std::size_t part = group * grain; part < end; ++part) {
      const auto members = parts.members(part);
      if (members.size() == 1 || std::none_of(members.begin(), members.end(), at_home)) continue;
      Cluster piece{induced(network, parts, part, Keep::everything, inner), {}, {}};
      for (const std::uint32_t v : members) {
        piece.vertices.push_back(vertices[v]);
        piece.home.push_back(at_home(v));
      }
      chop(std::move(piece), radius, found[group], inner);
    }
  });
  for (auto& group : found) std::move(group.begin(), group.end(), std::back_inserter(clusters));
}

void chop(Cluster piece, double radius, std::vector<Cluster>& clusters, Executor& executor) {
  const ShortestPathTree tree =
      dijkstra(piece.network, dijkstra(piece.network, 0, executor).farthest, executor);
  piece.eccentricity = tree.eccentricity();
  if (tree.eccentricity() <= most_eccentricity * radius) {
    clusters.push_back(std::move(piece));
    return;
  }
  const auto band = [&](std::uint32_t v) {
    return static_cast<std::uint32_t>(tree.distance[v] / radius);
  };
  std::vector<std::uint32_t> ring(piece.network.size());
  // Every other ring is disjoint from the next but one.
  for (const std::uint32_t parity : {0, 1}) {
    for (std::uint32_t v = 0; v < ring.size(); ++v) {
      const std::uint32_t latest = band(v) / ring_pitch;
      const bool in_earlier = latest > 0 && band(v) % ring_pitch < ring_width - ring_pitch;
      ring[v] = latest % 2 == parity ? latest : in_earlier ? latest - 1 : none;
    }
    const auto at_home = [&](std::uint32_t v) {
      return piece.home[v] && (std::max(band(v), 1U) - 1) / ring_pitch == ring[v];
    };
    chop_parts(piece.network, piece.vertices, components(piece.network, ring), at_home, radius,
               clusters, executor);
  }
}

}  // namespace

std::vector<Cluster> cover(const Network& network, double radius, Executor& executor) {
  const Charge charge(executor.memory(), 6 * network.bytes(), "a cover");
  std::vector<std::uint32_t> vertices(network.size());
  std::iota(vertices.begin(), vertices.end(), 0);
  std::vector<Cluster> clusters;
  // Far more than rounding can take from a distance of up to 2^32 radii.
  const double padded = radius * (1 + 1e-3);
  chop_parts(
      network, vertices, components(network), [](std::uint32_t /*v*/) { return true; }, padded,
      clusters, executor);
  return clusters;
}

}  // namespace keyportal::stages
