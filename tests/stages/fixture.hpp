// A graph taken through the first stages, on one thread.
#pragma once

#include "stages/embed/embed.hpp"
#include "stages/normalise/normalise.hpp"
#include "stages/serial_executor.hpp"
#include "stages/shortcuts/eliminate.hpp"
#include "stages/shortcuts/shortcuts.hpp"
#include "stages/subdivide/subdivide.hpp"

namespace keyportal::stages {

inline Network open_network(const Graph& graph) {
  SerialExecutor executor;
  return normalise(graph, ClosedEdges::drop, executor);
}

struct Prepared {
  Prepared(const Graph& graph, double epsilon, BoundaryPaths paths) : network(open_network(graph)) {
    const bool capped = paths == BoundaryPaths::capped;
    if (capped) embed(network, executor);
    subdivision =
        subdivide(network, capped ? Separators::shortest_paths : Separators::small_cuts, executor);
    fronts = eliminate(network, subdivision, epsilon, executor);
    add_shortcuts(subdivision, paths, fronts, executor);
  }

  /// The vertex at a place in a node's front.
  [[nodiscard]] std::uint32_t vertex(std::uint32_t node, std::uint32_t place) const {
    while (place < fronts.of_node[node].boundary_size()) {
      place = fronts.of_node[node].in_parent[place];
      node = subdivision.nodes[node].parent;
    }
    return subdivision
        .order[subdivision.nodes[node].begin + place - fronts.of_node[node].boundary_size()];
  }

  SerialExecutor executor;
  Network network;
  Subdivision subdivision;
  Fronts fronts;
};

}  // namespace keyportal::stages
