// From the leaves up: the distances from each separator to its front, along paths inside the node.
#pragma once

#include "stages/customise/customisation.hpp"

namespace keyportal::stages {

template <class Lane>
struct Elimination {
  /// The distances among a node's boundary, along paths through the node.
  using Through = PerDirection<Rows<Lane>>;

  const Shape& shape;
  const Metric& metric;
  const FrontRows<Lane>& result;

  /// Sets the rows of a node and of all below it, and the node's `through`.
  void run(std::uint32_t index, const Through& through, Executor& executor) const;
  /// The same for the node alone, from what its children hand up.
  void step(std::uint32_t index, const std::array<Through, 2>& below, const Through& through,
            Executor& executor) const;
};

/// Only the separators' rows are set.
AnyFrontRows eliminate(const Shape& shape, const Metric& metric, const Precision& precision,
                       Executor& executor);

}  // namespace keyportal::stages
