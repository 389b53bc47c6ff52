#include "stages/support/search.hpp"

#include <algorithm>
#include <cmath>

#include "stages/support/cell_search.hpp"

namespace keyportal::stages {

ShortestPathTree dijkstra(const Network& network, std::span<const std::uint32_t> sources,
                          Executor& executor, std::span<const double> lengths) {
  if (lengths.empty()) lengths = network.length;
  ShortestPathTree tree{tabulate(executor, network.size(), [](auto /*v*/) { return HUGE_VAL; }),
                        tabulate(executor, network.size(), [](auto /*v*/) { return none; })};
  CellSearch<double> search(network.cell, tree.distance, tree.parent, HUGE_VAL, executor);
  for (const std::uint32_t source : sources) search.offer(source, 0);
  const auto arcs = [&](std::uint32_t v, const auto& visit) {
    for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1]; ++arc)
      visit(network.head[arc], lengths[arc]);
  };
  std::move(search).run(arcs, executor);
  tree.farthest = arg_max(executor, network.size(), [&](std::size_t v) {
    return tree.distance[v] < HUGE_VAL ? tree.distance[v] : -1;
  });
  return tree;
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
