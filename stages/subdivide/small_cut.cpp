// Inertial flow (Schild and Sommer): the cheapest of several minimum cuts, each between the lowest
// and the highest vertices of one direction. On roads the flows are small, and wide corridors find
// the rivers and passes where the network is thin. On meshes and maps the flows are large, so the
// corridors are narrow, and lie where a straight cut is cheapest.
#include "stages/subdivide/small_cut.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "stages/loops.hpp"
#include "stages/network/partition.hpp"
#include "stages/subdivide/flow.hpp"

namespace keyportal::stages {
namespace {

/// The mean degree below which a piece counts as a road network.
constexpr double road_degree = 3.5;
/// Smaller pieces try half as many corridors.
constexpr std::uint32_t small_piece = 128;
constexpr std::uint32_t vertices_worth_a_fork = 4096;

struct Found {
  Cut cut;
  std::size_t direction = 0;
};

void try_corridors(const Network& piece, const Relief& relief,
                   const std::vector<Corridor>& corridors, Found& best, Executor& executor) {
  std::array<Cut, direction_count> cuts;
  for_items(executor, piece.size() > vertices_worth_a_fork, corridors.size(),
            [&](std::size_t i, Executor& inner) {
              cuts[i] = minimum_cut(piece, relief, corridors[i], inner);
            });
  for (std::size_t i = 0; i < corridors.size(); ++i) {
    if (cuts[i].beats(best.cut)) best = {std::move(cuts[i]), corridors[i].direction};
  }
}

Cut cut_along(const Network& piece, Buffer<Heights> heights, Executor& executor) {
  const Relief relief(piece, std::move(heights), executor);
  const auto order = relief.longest_first();
  const std::size_t directions = piece.size() < small_piece ? 2 : direction_count;
  std::vector<Corridor> corridors;
  Found best;
  if (piece.head.size() < road_degree * piece.size()) {
    for (std::size_t i = 0; i < directions; ++i)
      corridors.push_back(relief.corridor(order[i], 0.3, 0.7));
    try_corridors(piece, relief, corridors, best, executor);
    // Where many cuts tie, a flow finds the least balanced one.
    if (3 * best.cut.count[best.cut.lighter()] < piece.size()) {
      try_corridors(piece, relief, {relief.corridor(best.direction, 0.45, 0.55)}, best, executor);
    }
    return std::move(best.cut);
  }
  std::vector<Relief::Waist> waists(directions);
  for_items(executor, piece.size() > pass_grain, directions,
            [&](std::size_t i, Executor& /*inner*/) { waists[i] = relief.waist(order[i]); });
  std::stable_sort(waists.begin(), waists.end(), [](auto& a, auto& b) { return a.cost < b.cost; });
  for (std::size_t i = 0; i < directions / 2; ++i) corridors.push_back(waists[i].corridor);
  try_corridors(piece, relief, corridors, best, executor);
  return std::move(best.cut);
}

/// Hubs belong in any good separator, and would make every vertex look near to every other.
Cut cut_around_hubs(const Network& piece, Executor& executor) {
  if (piece.size() < 64) return {};
  const auto most = static_cast<std::uint32_t>(32 + 3 * std::sqrt(piece.size()));
  std::uint32_t highest = 0;
  for (std::uint32_t v = 0; v < piece.size(); ++v) highest = std::max(highest, piece.degree(v));
  if (highest <= most) return {};
  Buffer<std::uint32_t> part(piece.size());
  for (std::uint32_t v = 0; v < piece.size(); ++v) part[v] = piece.degree(v) > most ? none : 0;
  const Partition rest(std::move(part), 1);
  if (rest.members(0).size() < 0.9 * piece.size()) return {};
  const Cut inner = small_cut(induced(piece, rest, 0, Keep::shape, executor), executor);
  Buffer<Side> sides(piece.size(), separator);
  for (const std::uint32_t v : rest.members(0)) sides[v] = inner.side[rest.local(v)];
  return Cut(std::move(sides));
}

/// Whether the cut is one that a planar piece might need. An empty one is seldom the best balanced.
bool plausible(const Cut& cut) {
  const double size = cut.count[separator];
  return cut.balanced() && size > 0 && size * size <= 12.0 * cut.side.size();
}

}  // namespace

Cut cut_by_components(const Network& piece, const std::function<Cut(const Network&)>& cut_connected,
                      Executor& executor) {
  const Partition parts = components(piece);
  if (parts.count() == 1) return cut_connected(piece);
  std::vector<std::uint32_t> by_size(parts.count());
  std::iota(by_size.begin(), by_size.end(), 0);
  std::stable_sort(by_size.begin(), by_size.end(), [&](auto a, auto b) {
    return parts.members(a).size() > parts.members(b).size();
  });
  Cut cut(Buffer<Side>(piece.size(), separator));
  for (const std::uint32_t part : by_size) {
    const auto members = parts.members(part);
    if (members.size() > heaviest_side * piece.size()) {
      const Cut inner = cut_connected(induced(piece, parts, part, Keep::everything, executor));
      if (inner.side.empty()) return {};
      for (const std::uint32_t v : members) cut.move(v, inner.side[parts.local(v)]);
    } else {
      const Side side = cut.lighter();
      for (const std::uint32_t v : members) cut.move(v, side);
    }
  }
  return cut;
}

Cut small_cut(const Network& piece, Executor& executor) {
  Cut best = cut_around_hubs(piece, executor);
  if (best.balanced()) return best;
  if (!piece.points.empty()) {
    best = cut_along(piece, directions_from_points(piece, executor), executor);
    if (plausible(best)) return best;
  }
  const auto by_hops = [&](const Network& connected) {
    return cut_along(connected, directions_from_hops(connected, executor), executor);
  };
  Cut other = cut_by_components(piece, by_hops, executor);
  if (other.beats(best)) return other;
  if (best.balanced()) return best;
  const Corridor thirds{0, piece.size() / 3.0F, piece.size() / 1.5F - 1};
  return minimum_cut(piece, Relief(piece, directions_from_numbers(piece), executor), thirds,
                     executor);
}

}  // namespace keyportal::stages
