#include "stages/support/search.hpp"

#include <algorithm>
#include <cmath>

#include "stages/support/cells.hpp"

namespace keyportal::stages {

namespace {

struct Offer {
  double distance;
  std::uint32_t vertex;
  std::uint32_t parent;
};

class TreeSearch {
 public:
  /// Without `cell`, all vertices lie in one.
  TreeSearch(const Network& network, std::span<const double> lengths,
             std::span<const std::uint32_t> cell, Executor& executor)
      : network_(network),
        lengths_(lengths),
        cell_(cell),
        tree_{tabulate(executor, network.size(), [](auto /*v*/) { return HUGE_VAL; }),
              tabulate(executor, network.size(), [](auto /*v*/) { return none; })},
        cells_(cell.empty()
                   ? 1
                   : 1 + cell[arg_max(executor, cell.size(), [&](auto v) { return cell[v]; })]),
        wave_(cells_.size()) {}

  std::optional<ShortestPathTree> from(std::span<const std::uint32_t> sources,
                                       Executor& executor) && {
    for (const std::uint32_t source : sources) take({0, source, none});
    const auto hand_over = [&](std::uint32_t cell) {
      for (const Offer& offer : cells_[cell].for_others) take(offer);
    };
    if (!wave_.run(
            executor, [&](auto cell, Executor& inner) { search(cell, inner); }, hand_over))
      return std::nullopt;
    tree_.farthest = arg_max(executor, network_.size(), [&](std::size_t v) {
      return tree_.distance[v] < HUGE_VAL ? tree_.distance[v] : -1;
    });
    return std::move(tree_);
  }

 private:
  struct alignas(cache_line) Cell {
    /// Vertices whose distances were lowered from outside.
    std::vector<std::uint32_t> lowered;
    std::vector<Offer> for_others;
  };

  [[nodiscard]] std::uint32_t cell_of(std::uint32_t v) const {
    return cell_.empty() ? 0 : cell_[v];
  }

  void take(const Offer& offer) {
    if (!(offer.distance < tree_.distance[offer.vertex])) return;
    tree_.distance[offer.vertex] = offer.distance;
    tree_.parent[offer.vertex] = offer.parent;
    cells_[cell_of(offer.vertex)].lowered.push_back(offer.vertex);
    wave_.wake(cell_of(offer.vertex), offer.distance);
  }

  void search(std::uint32_t number, Executor& executor) {
    Cell& cell = cells_[number];
    Dijkstra<double> search(tree_.distance.data(), HUGE_VAL);
    std::ranges::sort(cell.lowered);
    cell.lowered.erase(std::unique(cell.lowered.begin(), cell.lowered.end()), cell.lowered.end());
    for (const std::uint32_t v : cell.lowered) search.resume(v);
    cell.lowered.clear();
    cell.for_others.clear();
    std::uint32_t settled = 0;
    search.run([&](std::uint32_t v, const auto& relax) {
      if (++settled % pass_grain == 0) executor.advance(0);
      for (std::uint32_t arc = network_.first[v]; arc < network_.first[v + 1]; ++arc) {
        const std::uint32_t head = network_.head[arc];
        if (cell_of(head) != number) {
          cell.for_others.push_back({tree_.distance[v] + lengths_[arc], head, v});
        } else if (relax(head, lengths_[arc])) {
          tree_.parent[head] = v;
        }
      }
      return true;
    });
  }

  const Network& network_;
  std::span<const double> lengths_;
  std::span<const std::uint32_t> cell_;
  ShortestPathTree tree_;
  std::vector<Cell> cells_;
  Wave wave_;
};

}  // namespace

ShortestPathTree dijkstra(const Network& network, std::span<const std::uint32_t> sources,
                          Executor& executor, std::span<const double> lengths) {
  if (lengths.empty()) lengths = network.length;
  auto tree = TreeSearch(network, lengths, network.cell, executor).from(sources, executor);
  if (!tree) tree = TreeSearch(network, lengths, {}, executor).from(sources, executor);
  return std::move(tree).value();
}

Hops breadth_first(const Network& network, std::span<const std::uint32_t> sources) {
  Hops hops{Buffer<std::uint32_t>(network.size(), none)};
  Buffer<std::uint32_t> queue(network.size() + 1);
  std::size_t end = 0;
  for (const std::uint32_t source : sources) hops.count[queue[end++] = source] = 0;
  for (std::size_t next = 0; next < end; ++next) {
    const std::uint32_t further = hops.count[queue[next]] + 1;
    for (const std::uint32_t w : network.neighbours(queue[next])) {
      // Without a branch, which the processor could not predict.
      const std::uint32_t known = hops.count[w];
      queue[end] = w;
      end += known == none ? 1 : 0;
      hops.count[w] = std::min(known, further);
    }
  }
  if (end > 0) hops.farthest = queue[end - 1];
  hops.reached = end;
  return hops;
}

}  // namespace keyportal::stages
