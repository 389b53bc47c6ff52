// How far apart the vertices of each node can be, which tells the scales that they can need.
#pragma once

#include "stages/customise/customisation.hpp"

namespace keyportal::stages {

/// The diameter of a node whose vertices have no open edge.
inline constexpr double all_isolated = -1;

template <class Lane>
struct Furthest {
  const Shape& shape;
  const FrontRows<Lane>& rows;
  const Precision& precision;
  std::span<double> diameters;

  /// Sets the diameters in and below a node. `furthest` gets a row for each direction, which bounds
  /// the distance from each place of the front to any vertex of the node.
  void run(std::uint32_t index, Rows<Lane> furthest, Executor& executor) const;
  /// The same for the node alone, from its children's rows.
  void step(std::uint32_t index, const std::array<Rows<Lane>, 2>& below, Rows<Lane> furthest,
            Executor& executor) const;
};

/// For each node, a bound on all finite distances between its vertices, by any path through the
/// graph. A node's is no less than its children's.
Buffer<double> node_diameters(const Shape& shape, const Customisation& customisation,
                              Executor& executor);

}  // namespace keyportal::stages
