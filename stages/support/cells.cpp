#include "stages/support/cells.hpp"

#include <atomic>

#include "core/src/graph/id_table.hpp"

namespace keyportal::stages {
namespace {

/// Searching this many takes about 50 microseconds.
constexpr std::uint32_t vertices_a_cell = 512;
/// In the plane it is about a tenth, and in a random graph nearly all.
constexpr double most_leaving_arcs = 0.25;

/// Hops in the high half, and the cell in the low one.
using Claim = std::uint64_t;
constexpr Claim unclaimed = UINT64_MAX;

/// Returns the vertices that these are the first to reach.
Buffer<std::uint32_t> claim_neighbours(const Network& network,
                                       std::span<const std::uint32_t> vertices,
                                       std::span<Claim> claims) {
  Buffer<std::uint32_t> reached;
  for (const std::uint32_t v : vertices) {
    const Claim own = std::atomic_ref(claims[v]).load(std::memory_order_relaxed) + (Claim{1} << 32);
    for (const std::uint32_t w : network.neighbours(v)) {
      std::atomic_ref claim(claims[w]);
      Claim seen = claim.load(std::memory_order_relaxed);
      while (own < seen && !claim.compare_exchange_weak(seen, own, std::memory_order_relaxed)) {
      }
      if (seen == unclaimed) reached.push_back(w);
    }
  }
  return reached;
}

}  // namespace

/// A vertex joins the nearest of some seeds, by hops. One that none reaches lies in a small
/// component, and goes by its number.
Buffer<std::uint32_t> find_cells(const Network& network, Executor& executor) {
  if (network.size() < fewest_vertices_in_cells) return {};
  Buffer<Claim> claims = tabulate(executor, network.size(), [](auto /*v*/) { return unclaimed; });
  Buffer<std::uint32_t> rim(network.size() / vertices_a_cell);
  for (std::uint32_t cell = 0; cell < rim.size(); ++cell)
    claims[rim[cell] = cell * vertices_a_cell + mix_bits(cell) % vertices_a_cell] = cell;
  while (!rim.empty()) {
    executor.advance(0);
    const auto next = map_ranges(executor, rim.size(), pass_grain / 8, [&](auto begin, auto end) {
      return claim_neighbours(network, std::span(rim).subspan(begin, end - begin), claims);
    });
    rim.clear();
    append_runs(executor, rim, next);
  }
  Buffer<std::uint32_t> cell = tabulate(executor, network.size(), [&](std::uint32_t v) {
    return claims[v] == unclaimed ? v / vertices_a_cell : static_cast<std::uint32_t>(claims[v]);
  });
  const std::uint64_t leaving = sum_over(executor, network.size(), [&](std::uint32_t v) {
    return std::ranges::count_if(network.neighbours(v), [&](auto w) { return cell[w] != cell[v]; });
  });
  return leaving <= most_leaving_arcs * network.head.size() ? cell : Buffer<std::uint32_t>();
}

/// The nearer cells go first, since they may still lower the distances in the others.
std::vector<std::uint32_t> Wave::take_round() {
  // With half, a search takes the work of a plain one. With all it takes three times that.
  constexpr double share = 0.5;
  std::ranges::sort(awake_, {},
                    [&](std::uint32_t cell) { return std::pair(nearest_[cell], cell); });
  const auto end = awake_.begin() + static_cast<long>(std::ceil(share * awake_.size()));
  std::vector<std::uint32_t> round(awake_.begin(), end);
  awake_.erase(awake_.begin(), end);
  for (const std::uint32_t cell : round) nearest_[cell] = HUGE_VAL;
  return round;
}

}  // namespace keyportal::stages
