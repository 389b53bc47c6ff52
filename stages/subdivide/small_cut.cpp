// Inertial flow (Schild and Sommer): the cheapest of several minimum cuts, each between the lowest
// and the highest vertices of one direction. Narrow corridors give balance, and wide ones find the
// rivers and passes where a road network is thin.
#include "stages/subdivide/small_cut.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "stages/loops.hpp"
#include "stages/network/partition.hpp"
#include "stages/subdivide/flow.hpp"

namespace keyportal::stages {
namespace {

/// The share of the vertices that are sources, and sinks.
constexpr double wide = 0.25;
constexpr double narrow = 0.45;
constexpr double small_piece = 128;
constexpr double sparse_degree = 3.5;
constexpr std::uint32_t vertices_worth_a_fork = 4096;

Buffer<Heights> highest_neighbours(const Network& piece, std::span<const Heights> heights,
                                   Executor& executor) {
  Buffer<Heights> highest(piece.size());
  for_ranges(executor, piece.size(), pass_grain / 2, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) {
      Heights most = heights[v];
      for (const std::uint32_t w : piece.neighbours(v)) {
#pragma GCC unroll 1
        for (std::size_t i = 0; i < direction_count; ++i)
          most[i] = most[i] > heights[w][i] ? most[i] : heights[w][i];
      }
      highest[v] = most;
    }
  });
  return highest;
}

/// Quantiles of each direction, from a sample.
class Quantiles {
 public:
  explicit Quantiles(std::span<const Heights> heights) {
    const std::uint32_t most = std::clamp<std::size_t>(heights.size() / 16, 24, 1024);
    for (std::size_t i = 0; i < direction_count; ++i) {
      sorted_[i].reserve(most);
      sample_vertices(heights.size(), most, [&](auto v) { sorted_[i].push_back(heights[v][i]); });
      std::sort(sorted_[i].begin(), sorted_[i].end());
    }
  }

  [[nodiscard]] Corridor corridor(std::size_t direction, double share) const {
    const std::vector<float>& sorted = sorted_[direction];
    const auto place = static_cast<std::size_t>(share * sorted.size());
    const float low = sorted[place];
    return {direction, low,
            std::max(sorted[sorted.size() - 1 - place], std::nextafter(low, HUGE_VALF))};
  }
  /// How far the direction's middle half reaches; a diagonal counts in its true length.
  [[nodiscard]] float spread(std::size_t direction) const {
    const Corridor middle = corridor(direction, wide);
    return (middle.high - middle.low) * (direction < 2 ? 1 : 0.7F);
  }

 private:
  std::array<std::vector<float>, direction_count> sorted_;
};

Cut cut_along(const Network& piece, const Buffer<Heights>& heights, Executor& executor) {
  const Buffer<Heights> highest = highest_neighbours(piece, heights, executor);
  const Quantiles quantiles(heights);
  Cut best;
  std::size_t best_direction = 0;
  const auto try_all = [&](const std::vector<Corridor>& corridors) {
    std::vector<Cut> cuts(corridors.size());
    for_items(executor, piece.size() > vertices_worth_a_fork, cuts.size(),
              [&](std::size_t i, Executor& inner) {
                cuts[i] = minimum_cut(piece, heights, highest, corridors[i], inner);
              });
    for (std::size_t i = 0; i < cuts.size(); ++i) {
      if (!cuts[i].beats(best)) continue;
      best = std::move(cuts[i]);
      best_direction = corridors[i].direction;
    }
  };
  std::array<std::size_t, direction_count> order{0, 1, 2, 3};
  std::stable_sort(order.begin(), order.end(),
                   [&](auto a, auto b) { return quantiles.spread(a) > quantiles.spread(b); });
  const bool sparse = piece.head.size() < sparse_degree * piece.size();
  const std::size_t directions = piece.size() < small_piece ? 2 : direction_count;
  std::vector<Corridor> corridors;
  for (std::size_t i = 0; i < directions; ++i) {
    corridors.push_back(quantiles.corridor(order[i], sparse ? wide : narrow));
  }
  try_all(corridors);
  if (piece.size() >= small_piece || sparse)
    try_all({quantiles.corridor(best_direction, sparse ? narrow : wide)});
  return best;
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
  const Buffer<Heights> heights = directions_from_numbers(piece);
  const Corridor thirds{0, piece.size() / 3.0F, piece.size() / 1.5F - 1};
  return minimum_cut(piece, heights, highest_neighbours(piece, heights, executor), thirds,
                     executor);
}

}  // namespace keyportal::stages
