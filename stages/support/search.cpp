#include "stages/support/search.hpp"

#include <algorithm>
#include <limits>

#include "stages/support/vertex_heap.hpp"

namespace keyportal::stages {

ShortestPathTree dijkstra(const Network& network, std::uint32_t source, Executor& executor,
                          std::span<const double> lengths) {
  return dijkstra(network, {&source, 1}, executor, lengths);
}

ShortestPathTree dijkstra(const Network& network, std::span<const std::uint32_t> sources,
                          Executor& executor, std::span<const double> lengths) {
  if (lengths.empty()) lengths = network.length;
  ShortestPathTree tree{std::vector(network.size(), std::numeric_limits<double>::infinity()),
                        std::vector(network.size(), none)};
  VertexHeap<double> queue;
  for (const std::uint32_t source : sources) queue.push({tree.distance[source] = 0, source});
  for (std::uint32_t step = 1; !queue.empty(); ++step) {
    if (step % 4096 == 0) executor.advance(0);
    const auto [distance, v] = queue.pop();
    if (distance > tree.distance[v]) continue;
    tree.farthest = v;
    for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1]; ++arc) {
      const std::uint32_t w = network.head[arc];
      if (distance + lengths[arc] >= tree.distance[w]) continue;
      tree.distance[w] = distance + lengths[arc];
      tree.parent[w] = v;
      queue.push({tree.distance[w], w});
    }
  }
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
