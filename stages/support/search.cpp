#include "stages/support/search.hpp"

#include <algorithm>
#include <cmath>

namespace keyportal::stages {

ShortestPathTree dijkstra(const Network& network, std::span<const std::uint32_t> sources,
                          Executor& executor, std::span<const double> lengths) {
  if (lengths.empty()) lengths = network.length;
  ShortestPathTree tree{std::vector(network.size(), HUGE_VAL), std::vector(network.size(), none)};
  Dijkstra<double> search(tree.distance.data(), HUGE_VAL);
  for (const std::uint32_t source : sources) search.offer(source, 0);
  std::uint32_t settled = 0;
  search.run([&](std::uint32_t v, const auto& relax) {
    if (++settled % 4096 == 0) executor.advance(0);
    tree.farthest = v;
    for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1]; ++arc) {
      if (relax(network.head[arc], lengths[arc])) tree.parent[network.head[arc]] = v;
    }
    return true;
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
