// A graph taken through the first stages, on one thread.
#pragma once

#include <numeric>

#include "stages/cover/inherit.hpp"
#include "stages/customise/customisation.hpp"
#include "stages/fill/fill.hpp"
#include "stages/shape/normalise.hpp"
#include "stages/shape/separators/embed.hpp"
#include "stages/shape/subdivide.hpp"
#include "tests/stages/serial_executor.hpp"

namespace keyportal::stages {

inline Network open_network(const Graph& graph) {
  static SerialExecutor executor;
  return open_network(graph, executor);
}

/// Dijkstra sweeps need the second.
enum class Numbering : std::uint8_t { as_given, by_position };

struct Prepared {
  Prepared(const Graph& graph, double epsilon, FrontSeparators front_separators,
           Numbering numbering = Numbering::as_given)
      : network(open_network(graph, executor)) {
    const bool capped = front_separators == FrontSeparators::capped;
    if (capped) network = embed(std::move(network), executor);
    const Separators separators = capped ? Separators::shortest_paths : Separators::small_cuts;
    Subdivision subdivision = subdivide(network, separators, executor);
    vertex_at.assign(subdivision.order.begin(), subdivision.order.end());
    if (numbering == Numbering::by_position) {
      DissectedNetwork whole = number_by_position(network, std::move(subdivision), executor);
      network = std::move(whole.network);
      subdivision = std::move(whole.subdivision);
      std::iota(subdivision.order.begin(), subdivision.order.end(), 0);
    }
    shape = make_shape(network, std::move(subdivision), front_separators, executor);
    customisation = customise(shape, network_metric(network, executor), epsilon, executor);
  }

  [[nodiscard]] Products products() const { return {shape, customisation}; }

  [[nodiscard]] Searches searches(double epsilon) {
    const LengthRange lengths = network_metric(network, executor).range;
    return {shape, network,
            search_precision(epsilon, customisation.diameter_bound, shape, lengths)};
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
  Customisation customisation;
  /// The graph's vertex at each position.
  std::vector<std::uint32_t> vertex_at;
};

}  // namespace keyportal::stages
