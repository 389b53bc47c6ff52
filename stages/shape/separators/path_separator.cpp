// No triangulation is needed. Walk round the tree in rotation order: two corners of that tour lie
// on one face exactly when the same non-tree edges are open at both, which a running XOR of edge
// hashes tells. The root paths to two such corners, closed across their face, separate the vertices
// met between the corners from the others. Any edge that still joins the sides, because it was set
// aside or the surface has handles, gives one end to the separator.
#include "stages/shape/separators/path_separator.hpp"

#include <algorithm>
#include <deque>
#include <optional>
#include <tuple>

#include "core/src/parallel/sort.hpp"
#include "stages/shape/separators/clumps.hpp"
#include "stages/support/cells.hpp"
#include "stages/support/search.hpp"

namespace keyportal::stages {
namespace {

/// The tour passes at least this share of the vertices between the corners, and outside them.
constexpr double lightest_side = 1.0 / 3;

struct Corner {
  std::uint64_t face;
  /// How many vertices the tour has met so far.
  std::uint32_t met;
  std::uint32_t vertex;
};

struct Tour {
  Buffer<Corner> corners;
  std::vector<std::uint32_t> rank;
  std::vector<std::uint32_t> depth;
};

std::uint32_t central_vertex(const Network& piece) {
  const Hops west = breadth_first(piece, breadth_first(piece, 0).farthest);
  const Hops east = breadth_first(piece, west.farthest);
  const auto argmin = [&](const auto& value) {
    std::uint32_t best = 0;
    for (std::uint32_t v = 1; v < piece.size(); ++v) best = value(v) < value(best) ? v : best;
    return best;
  };
  const auto square = [](double hops) { return hops * hops; };
  const Hops south = breadth_first(
      piece, argmin([&](auto v) { return -1.0 * std::min(west.count[v], east.count[v]); }));
  const Hops north = breadth_first(piece, south.farthest);
  return argmin([&](auto v) {
    return square(west.count[v]) + square(east.count[v]) + square(south.count[v]) +
           square(north.count[v]);
  });
}

/// A large piece has its searches among its clumps.
std::uint32_t root_of_tree(const Network& piece, Executor& executor) {
  if (piece.size() < fewest_vertices_in_cells) return central_vertex(piece);
  const CoarseNetwork coarse = coarsen(piece, executor);
  return coarse.clumps.members_of(coarse.whole.clumps[central_vertex(coarse.whole.network)])[0];
}

/// The tree keeps to the embedded edges wherever they suffice.
ShortestPathTree grow_tree(const Network& piece, Executor& executor) {
  const auto length = [&](std::size_t arc) { return piece.length[arc]; };
  const double detour = length(arg_max(executor, piece.length.size(), length)) * 1024;
  const auto lengths = tabulate(executor, piece.length.size(), [&](std::size_t arc) {
    return length(arc) + piece.aside[arc] * detour;
  });
  return dijkstra(piece, root_of_tree(piece, executor), executor, lengths);
}

std::uint64_t edge_hash(std::uint64_t u, std::uint64_t v) {
  std::uint64_t hash = (std::min(u, v) << 32 | std::max(u, v)) * 0x9e3779b97f4a7c15;
  hash = (hash ^ (hash >> 31)) * 0xd6e8feb86659fd93;
  return hash ^ (hash >> 29);
}

Tour walk_round(const Network& piece, std::span<const std::uint32_t> parent) {
  struct Visit {
    std::uint32_t vertex, next, left;
  };
  Tour tour{{}, std::vector<std::uint32_t>(piece.size()), std::vector<std::uint32_t>(piece.size())};
  tour.corners.reserve(piece.head.size() + 1);
  const auto root =
      static_cast<std::uint32_t>(std::find(parent.begin(), parent.end(), none) - parent.begin());
  std::vector<Visit> trail{{root, 0, piece.degree(root)}};
  std::uint64_t face = 0;
  std::uint32_t met = 1;
  while (!trail.empty()) {
    const std::uint32_t v = trail.back().vertex;
    const Corner* last = tour.corners.empty() ? nullptr : &tour.corners.back();
    if (last == nullptr || last->face != face || last->vertex != v)
      tour.corners.push_back({face, met, v});
    if (trail.back().left-- == 0) {
      trail.pop_back();
      continue;
    }
    const std::uint32_t arc = piece.first[v] + trail.back().next++ % piece.degree(v);
    const std::uint32_t w = piece.head[arc];
    if (parent[w] == v) {
      tour.rank[w] = met++;
      tour.depth[w] = trail.size();
      const auto around = piece.neighbours(w);
      const std::uint32_t back = std::find(around.begin(), around.end(), v) - around.begin();
      trail.push_back({w, back + 1, piece.degree(w) - 1});
    } else if (piece.aside[arc] == 0) {
      face ^= edge_hash(v, w);
    }
  }
  return tour;
}

/// The balanced pair of corners on one face whose root paths have the fewest vertices.
std::optional<std::pair<Corner, Corner>> choose_corners(Tour& tour, Loops& loops) {
  Buffer<Corner>& corners = tour.corners;
  sort_by_key(loops, corners, [](const Corner& corner) { return corner.face; });
  const double least = lightest_side * tour.rank.size();
  const double most = tour.rank.size() - least;
  const auto depth = [&](std::size_t corner) { return tour.depth[corners[corner].vertex]; };
  std::optional<std::pair<Corner, Corner>> best;
  double best_cost = 0;
  // Earlier corners at a balanced distance, by rising depth.
  std::deque<std::size_t> window;
  for (std::size_t late = 0, early = 0; late < corners.size(); ++late) {
    if (corners[late].face != corners[early].face) {
      early = late;
      window.clear();
    }
    for (; corners[late].met - corners[early].met >= least; window.push_back(early++)) {
      while (!window.empty() && depth(window.back()) >= depth(early)) window.pop_back();
    }
    while (!window.empty() && corners[late].met - corners[window.front()].met > most)
      window.pop_front();
    if (window.empty()) continue;
    const double inside = corners[late].met - corners[window.front()].met;
    const double cost =
        (depth(late) + depth(window.front()) + 1) / (inside * (tour.rank.size() - inside));
    if (best && cost >= best_cost) continue;
    best = {corners[window.front()], corners[late]};
    best_cost = cost;
  }
  return best;
}

bool touches(const Network& piece, const Cut& cut, std::uint32_t v, Side side) {
  const auto around = piece.neighbours(v);
  return std::any_of(around.begin(), around.end(), [&](auto w) { return cut.side[w] == side; });
}

/// One at a time, or two neighbours could leave for opposite sides.
void release_one_sided_vertices(const Network& piece, Cut& cut) {
  for (std::uint32_t v = 0; v < piece.size(); ++v) {
    if (cut.side[v] != separator) continue;
    const bool to_left = touches(piece, cut, v, left);
    const bool to_right = touches(piece, cut, v, right);
    if (to_left && to_right) continue;
    cut.move(v, to_left ? left : to_right ? right : cut.lighter());
  }
}

}  // namespace

Cut path_separator(const Network& piece, Executor& executor) {
  const Buffer<std::uint32_t> parent = grow_tree(piece, executor).parent;
  Tour tour = walk_round(piece, parent);
  executor.advance(0);
  const auto corners = choose_corners(tour, executor);
  if (!corners) return {};
  Cut cut(tabulate(executor, piece.size(), [&](std::size_t v) {
    return tour.rank[v] >= corners->first.met && tour.rank[v] < corners->second.met ? right : left;
  }));
  for (std::uint32_t a = corners->first.vertex, b = corners->second.vertex;;) {
    if (tour.depth[a] < tour.depth[b]) std::swap(a, b);
    cut.move(a, separator);
    if (a == b) break;
    a = parent[a];
  }
  const auto joins_sides = [&](std::uint32_t v) {
    return cut.side[v] == left && touches(piece, cut, v, right);
  };
  for (const std::uint32_t v :
       collect(executor, piece.size(), joins_sides, [](std::uint32_t v) { return v; }))
    cut.move(v, separator);
  release_one_sided_vertices(piece, cut);
  return cut;
}

}  // namespace keyportal::stages
