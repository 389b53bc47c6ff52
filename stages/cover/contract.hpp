// The graph as one scale sees it (section 4 of the paper): without the edges that are too long for
// its pairs, and with negligible edges, zero lengths among them, contracted.
#pragma once

#include <optional>

#include "stages/support/partition.hpp"

namespace keyportal::stages {

struct Contraction {
  /// Without points or an embedding. Arcs that were sorted by their heads still are.
  Network network;
  /// The vertices that became each of its own.
  Partition merged;
  /// No distance of up to `longest` shrank by more than this.
  double correction = 0;
};

/// Contracts the edges of length up to `negligible`, and drops those above `longest`. Empty where
/// there are none of either kind.
std::optional<Contraction> contract(const Network& network, double negligible, double longest,
                                    Executor& executor);

}  // namespace keyportal::stages
