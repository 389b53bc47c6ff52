// Inertial flow (Schild and Sommer): the cheapest of several minimum cuts, each between the lowest
// and the highest vertices of one axis. On roads the flows are small, and wide corridors find
// the rivers and passes where the network is thin. On meshes and maps the flows are large, so the
// corridors are narrow, and lie where a straight cut is cheapest.
#include "stages/shape/separators/small_cut.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "stages/shape/separators/flow.hpp"
#include "stages/support/loops.hpp"
#include "stages/support/partition.hpp"
#include "stages/support/search.hpp"

namespace keyportal::stages {
namespace {

/// The mean degree below which a piece counts as a road network. The junctions of New York have
/// 3.3, and a square grid has nearly 4.
constexpr double road_degree = 3.8;
/// A smaller piece of a mesh tries two axes in place of four. Roads try one below this size,
/// and two below the next. That cuts a fifth sooner, and makes their rows 1% longer.
constexpr std::uint32_t small_piece = 128;
constexpr std::uint32_t medium_piece = 2048;
constexpr std::uint32_t vertices_worth_a_fork = 1024;

/// The search for a cut of one piece, in one set of axes.
class CutSearch {
 public:
  CutSearch(const Network& piece, Buffer<Heights> heights, Executor& executor)
      : piece_(piece), projection_(piece, std::move(heights), executor), executor_(executor) {}

  /// The cheapest balanced cut that it finds, of up to `most` vertices.
  Cut within(std::uint32_t most) {
    most_ = most;
    auto order = projection_.longest_first();
    const std::uint32_t size = piece_.size();
    if (like_roads(piece_)) {
      across_roads(std::span(order).first(size < small_piece    ? 1
                                          : size < medium_piece ? 2
                                                                : order.size()));
    } else {
      around_straight_cuts(std::span(order).first(size < small_piece ? 2 : order.size()));
    }
    return std::exchange(best_, {});
  }

 private:
  void across_roads(std::span<const std::size_t> axes) {
    std::vector<Corridor> corridors;
    for (const std::size_t axis : axes) corridors.push_back(projection_.corridor(axis, 0.3, 0.7));
    try_all(corridors);
    // Where many cuts tie, a flow finds the least balanced one.
    if (3 * best_.count[best_.lighter()] < piece_.size())
      try_all({projection_.corridor(best_axis_, 0.45, 0.55)});
  }

  void around_straight_cuts(std::span<std::size_t> axes) {
    const auto straight = projection_.straight_cuts(executor_);
    std::sort(axes.begin(), axes.end(), [&](auto a, auto b) {
      return std::pair(straight[a].cost, a) < std::pair(straight[b].cost, b);
    });
    std::vector<Corridor> corridors{straight[axes[0]].corridor};
    // A flow seldom makes up for more than this.
    constexpr double straight_rival = 1.2;
    if (axes.size() > 2 && straight[axes[1]].cost < straight_rival * straight[axes[0]].cost) {
      corridors.push_back(straight[axes[1]].corridor);
    }
    try_all(corridors);
  }

  void try_all(const std::vector<Corridor>& corridors) {
    std::array<Cut, axis_count> cuts;
    for_items(executor_, piece_.size() > vertices_worth_a_fork, corridors.size(),
              [&](std::size_t i, Executor& inner) {
                cuts[i] = minimum_cut(piece_, projection_, corridors[i], most_, inner);
              });
    for (std::size_t i = 0; i < corridors.size(); ++i) {
      if (!cuts[i].beats(best_)) continue;
      best_ = std::move(cuts[i]);
      best_axis_ = corridors[i].axis;
    }
  }

  const Network& piece_;
  Projection projection_;
  Executor& executor_;
  std::uint32_t most_ = 0;
  Cut best_;
  std::size_t best_axis_ = 0;
};

/// Large flows are slow, so the allowance doubles only while a separator that large would fit in
/// memory. The distances among its vertices are held several times over, and most vertices of the
/// piece are within its reach.
Cut cut_connected_by_hops(const Network& connected, std::uint32_t rim, Executor& executor) {
  CutSearch search(connected, axes_from_hops(connected, rim, executor), executor);
  for (std::uint64_t most = large_separator(connected.size());; most *= 2) {
    Cut cut = search.within(std::min<std::uint64_t>(most, connected.size()));
    if (cut.balanced() || most >= connected.size()) return cut;
    executor.memory().foresee(
        most * (24 * most + 2 * std::uint64_t{connected.size()}),
        fmt::format("a graph with no small separators (it takes over {} vertices to split {})",
                    most, connected.size()),
        "a graph that is planar or nearly so, or a higher memory limit");
  }
}

/// The search that finds a vertex on the rim also shows whether the piece is connected.
Cut cut_by_hops(const Network& piece, Executor& executor) {
  if (const Hops hops = breadth_first(piece, 0); hops.reached == piece.size())
    return cut_connected_by_hops(piece, hops.farthest, executor);
  return cut_by_components(
      piece, [&](const Network& connected) { return cut_by_hops(connected, executor); }, executor);
}

std::uint32_t hub_degree(const Network& piece) { return 32 + 3 * std::sqrt(piece.size()); }

/// Hubs belong in any good separator, and would make every vertex look near to every other.
Cut cut_around_hubs(const Network& piece, Executor& executor) {
  if (!has_hubs(piece)) return {};
  const std::uint32_t most = hub_degree(piece);
  Buffer<std::uint32_t> part(piece.size());
  for (std::uint32_t v = 0; v < piece.size(); ++v) part[v] = piece.degree(v) > most ? none : 0;
  const Partition rest(std::move(part), 1, executor);
  if (rest.members(0).size() < 0.9 * piece.size()) return {};
  const Cut inner = small_cut(induced(piece, rest, 0, Keep::skeleton, executor), executor);
  Buffer<Side> sides(piece.size(), separator);
  for (const std::uint32_t v : rest.members(0)) sides[v] = inner.side[rest.local(v)];
  return Cut(std::move(sides));
}

}  // namespace

bool like_roads(const Network& piece) { return piece.head.size() < road_degree * piece.size(); }

bool has_hubs(const Network& piece) {
  if (piece.size() < 64) return false;
  std::uint32_t highest = 0;
  for (std::uint32_t v = 0; v < piece.size(); ++v) highest = std::max(highest, piece.degree(v));
  return highest > hub_degree(piece);
}

Cut cut_by_components(const Network& piece, const std::function<Cut(const Network&)>& cut_connected,
                      Executor& executor) {
  const Partition parts = components(piece, executor);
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
    best = CutSearch(piece, axes_from_points(piece, executor), executor)
               .within(large_separator(piece.size()));
    if (best.plausible()) return best;
  }
  Cut other = cut_by_hops(piece, executor);
  if (other.beats(best)) return other;
  if (best.balanced()) return best;
  const Corridor thirds{0, piece.size() / 3.0F, piece.size() / 1.5F - 1};
  return minimum_cut(piece, Projection(piece, axes_from_numbers(piece), executor), thirds,
                     piece.size(), executor);
}

}  // namespace keyportal::stages
