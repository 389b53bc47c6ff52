// From the root down: the true distances from each separator to its front.
#pragma once

#include "stages/customise/anchors.hpp"
#include "stages/customise/customisation.hpp"

namespace keyportal::stages {

template <class Lane>
struct Descent {
  /// In an undirected graph both are the same.
  using Distances = PerDirection<FrontDistances<Lane>>;

  const Shape& shape;
  const FrontRows<Lane>& inside;
  const FrontRows<Lane>& rows;
  /// As in Customisation. They are left out where these are empty.
  std::span<std::uint32_t> separator_order{};
  std::span<double> typical_distance{};

  /// The caller sets the distances among the boundary, with `unreached` in the rest of these rows,
  /// and those to the anchors.
  Distances make_room(std::uint32_t index, Workspace& workspace) const;
  /// Completes `own`, and so the node's rows. Returns the anchors of its separator.
  Anchors step(std::uint32_t index, const Distances& own, Executor& executor) const;
  /// The same for all nodes below it too.
  Anchors run(std::uint32_t index, const Distances& own, Executor& executor) const;
};

/// For all components of an undirected graph, and within each strong one of a directed graph.
inline double widest_component(const Anchors& anchors, double longest_in_twig,
                               const Precision& precision) {
  return (anchors.furthest[forward] + anchors.furthest[backward] + 2 * longest_in_twig) /
         (1 - precision.error);
}

}  // namespace keyportal::stages
