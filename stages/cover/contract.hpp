// The graph as one scale sees it (section 4 of the paper): without the edges that are too long for
// its pairs, and with negligible edges, zero lengths among them, contracted.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

struct Contraction {
  /// Without points or an embedding. Arcs that were sorted by their heads still are.
  Network network;
  /// What each vertex became.
  std::vector<std::uint32_t> merged_into;
  /// For each contracted vertex, the lowest of those that became it; rising.
  std::vector<std::uint32_t> first_member;
  /// No distance of up to `longest` shrank by more than this.
  double correction = 0;
};

/// Contracts the edges of length up to `negligible`, and drops those above `longest`.
Contraction contract(const Network& network, double negligible, double longest, Executor& executor);

}  // namespace keyportal::stages
