// Multilevel partitioning with refinement by flows (Sanders and Schulz), on two levels. Inertial
// flow cuts the clumps in each axis. The clumps around that cut make a band, and a minimum cut
// of the band's own vertices takes its place. The axes are tried at once.
#include "stages/shape/separators/coarse_cut.hpp"

#include <algorithm>
#include <numeric>

#include "stages/shape/separators/flow.hpp"
#include "stages/shape/separators/small_cut.hpp"
#include "stages/support/loops.hpp"
#include "stages/support/partition.hpp"
#include "stages/support/search.hpp"

namespace keyportal::stages {
namespace {

/// The band has this many rings of clumps on each side of the coarse cut. With one, the rows of
/// road networks are 3% longer, and with three 1% shorter.
constexpr std::size_t rings = 2;
/// Refining a coarse cut that costs this many times more than the cheapest gained nothing on them.
constexpr double rival = 1.25;

/// For each clump, where its members start in the band, or `none`.
struct Band {
  Buffer<std::uint32_t> first_of;
  std::vector<std::uint32_t> clumps;
  std::uint32_t size = 0;
};

/// Only the first ring may leave the corridor. It keeps the two outsides from touching one vertex.
Band band_around(const CoarsePiece& piece, const Cut& coarse, const Projection& projection,
                 const Corridor& corridor) {
  Band band{Buffer<std::uint32_t>(piece.clumps.size(), none), {}};
  const auto add = [&](std::uint32_t clump) {
    band.first_of[clump] = band.size;
    band.size += piece.clumps[clump].size;
    band.clumps.push_back(clump);
  };
  for (std::uint32_t clump = 0; clump < piece.clumps.size(); ++clump) {
    if (coarse.side[clump] == separator) add(clump);
  }
  for (std::size_t ring = 0, next = 0; ring < rings; ++ring) {
    for (const std::size_t end = band.clumps.size(); next < end; ++next) {
      for (const std::uint32_t clump : piece.network.neighbours(band.clumps[next])) {
        const float height = projection.heights()[clump][corridor.axis];
        const bool inside = height > corridor.low && height < corridor.high;
        if (band.first_of[clump] == none && (ring == 0 || inside)) add(clump);
      }
    }
  }
  return band;
}

/// The band's vertices that touch the left outside are its sources, and the right its sinks.
Cut cut_band(const CoarsePiece& piece, const Clumps& clumps, const Cut& coarse, const Band& band,
             Executor& executor) {
  Network network;
  network.first.reserve(band.size + 1);
  network.head.reserve(4 * std::size_t{band.size});
  std::array<std::vector<std::uint32_t>, 2> terminals;
  for (const std::uint32_t number : band.clumps) {
    for (const std::uint32_t member : clumps.members_of(piece.clumps[number])) {
      Side outside = separator;
      clumps.visit_neighbours(member, [&](std::uint32_t clump, std::uint32_t rank) {
        if (band.first_of[clump] == none) {
          outside = coarse.side[clump];
        } else {
          network.head.push_back(band.first_of[clump] + rank);
        }
      });
      if (outside != separator) terminals[outside].push_back(network.size());
      network.first.push_back(network.head.size());
    }
  }
  return minimum_cut(network, terminals[left], terminals[right], large_separator(piece.vertices),
                     executor);
}

ClumpCut whole_clumps(const CoarsePiece& piece, Buffer<Side> sides) {
  ClumpCut cut{std::move(sides), {}, {}};
  for (std::size_t i = 0; i < piece.clumps.size(); ++i)
    cut.size.count[cut.side[i]] += piece.clumps[i].size;
  return cut;
}

Cut cut_clumps(const CoarsePiece& piece, const Projection& projection, const Corridor& corridor,
               Executor& executor) {
  return minimum_cut(piece.network, projection, corridor, large_separator(piece.network.size()),
                     executor);
}

ClumpCut refine(const CoarsePiece& piece, const Clumps& clumps, const Projection& projection,
                const Corridor& corridor, Cut coarse, Executor& executor) {
  if (coarse.side.empty()) return {};
  const Band band = band_around(piece, coarse, projection, corridor);
  const Cut fine = cut_band(piece, clumps, coarse, band, executor);
  if (fine.side.size() != band.size) return {};
  ClumpCut cut{std::move(coarse.side), {}, fine};
  for (std::uint32_t i = 0; i < piece.clumps.size(); ++i) {
    if (band.first_of[i] == none) {
      cut.size.count[cut.side[i]] += piece.clumps[i].size;
      continue;
    }
    const auto sides = std::span(fine.side).subspan(band.first_of[i], piece.clumps[i].size);
    const bool whole = std::count(sides.begin(), sides.end(), sides[0]) == std::ssize(sides);
    cut.side[i] = whole ? sides[0] : separator;
    if (cut.side[i] == separator)
      cut.member_side.insert(cut.member_side.end(), sides.begin(), sides.end());
  }
  return cut;
}

ClumpCut cheapest_cut(const CoarsePiece& piece, const Clumps& clumps, Buffer<Heights> heights,
                      Executor& executor) {
  const Projection projection(piece.network, std::move(heights), executor);
  const auto corridor = [&](std::size_t axis) { return projection.corridor(axis, 0.25, 0.75); };
  std::array<Cut, axis_count> coarse;
  for_items(executor, true, coarse.size(), [&](std::size_t axis, Executor& inner) {
    coarse[axis] = cut_clumps(piece, projection, corridor(axis), inner);
  });
  double least = HUGE_VAL;
  for (const Cut& cut : coarse) least = cut.balanced() ? std::min(least, cut.cost()) : least;
  std::array<ClumpCut, axis_count> cuts;
  for_items(executor, true, cuts.size(), [&](std::size_t axis, Executor& inner) {
    if (coarse[axis].cost() > rival * least) return;
    cuts[axis] = refine(piece, clumps, projection, corridor(axis), std::move(coarse[axis]), inner);
  });
  std::size_t best = 0;
  for (std::size_t i = 1; i < cuts.size(); ++i)
    best = cuts[i].size.beats(cuts[best].size) ? i : best;
  // Where many cuts tie, a flow finds the least balanced one.
  const CutSize& size = cuts[best].size;
  if (4 * size.count[size.lighter()] >= piece.vertices) return std::move(cuts[best]);
  const Corridor narrow = projection.corridor(best, 0.45, 0.55);
  ClumpCut middle = refine(piece, clumps, projection, narrow,
                           cut_clumps(piece, projection, narrow, executor), executor);
  return std::move(middle.size.beats(size) ? middle : cuts[best]);
}

}  // namespace

ClumpCut coarse_cut(const CoarsePiece& piece, const Clumps& clumps, Executor& executor) {
  const Network& network = piece.network;
  if (!network.points.empty()) {
    ClumpCut cut = cheapest_cut(piece, clumps, axes_from_points(network, executor), executor);
    if (cut.size.plausible()) return cut;
  }
  // Mostly one search shows that the first clump's component is too large for a side.
  Hops hops = breadth_first(network, 0);
  if (hops.reached <= heaviest_side * network.size()) {
    const Partition parts = components(network, executor);
    std::uint32_t largest = 0;
    for (std::uint32_t part = 1; part < parts.count(); ++part) {
      if (parts.members(part).size() > parts.members(largest).size()) largest = part;
    }
    if (parts.members(largest).size() <= heaviest_side * network.size()) {
      return whole_clumps(piece, cut_by_components(network, nullptr, executor).side);
    }
    hops = breadth_first(network, parts.members(largest)[0]);
  }
  return cheapest_cut(piece, clumps, axes_from_hops(network, hops.farthest, executor), executor);
}

}  // namespace keyportal::stages
