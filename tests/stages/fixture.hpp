// A graph taken through the first stages, on one thread.
#pragma once

#include "stages/embed/embed.hpp"
#include "stages/normalise/normalise.hpp"
#include "stages/shortcuts/eliminate.hpp"
#include "stages/shortcuts/shortcuts.hpp"
#include "stages/subdivide/subdivide.hpp"
#include "stages/support/serial_executor.hpp"

namespace keyportal::stages {

inline Network open_network(const Graph& graph) {
  static SerialExecutor executor;
  return open_network(graph, executor);
}

struct Prepared {
  Prepared(const Graph& graph, double epsilon, BoundaryPaths paths)
      : network(open_network(graph, executor)) {
    const bool capped = paths == BoundaryPaths::capped;
    if (capped) network = embed(std::move(network), executor);
    const Separators separators = capped ? Separators::shortest_paths : Separators::small_cuts;
    shape = make_shape(network, subdivide(network, separators, executor), paths, executor);
    shortcuts = find_shortcuts(shape, inside(epsilon), executor);
  }

  InsideDistances inside(double epsilon) {
    return eliminate(shape, network_metric(network, executor), epsilon, executor);
  }

  /// The vertex at a place in a node's front.
  [[nodiscard]] std::uint32_t vertex(std::uint32_t node, std::uint32_t place) const {
    while (place < shape.fronts[node].boundary_size) {
      place = shape.places_in_parent(node)[place];
      node = shape.node(node).parent;
    }
    return shape.subdivision
        .order[shape.node(node).begin + place - shape.fronts[node].boundary_size];
  }

  SerialExecutor executor;
  Network network;
  Shape shape;
  Shortcuts shortcuts;
};

}  // namespace keyportal::stages
