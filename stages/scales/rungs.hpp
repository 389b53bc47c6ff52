// The paper's ladder: scales a fixed factor apart, each with a cover of its own.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/executor.hpp"
#include "stages/network/network.hpp"

namespace keyportal::stages {

struct Rung {
  double lo = 0;
  double hi = 0;
  /// False where the edges that are short enough do not even add up to `lo`.
  bool needed = true;
};

struct Rungs {
  /// The lowest rung ends at 2 to this power, unless it is the only one.
  int first_octave = 0;
  /// From the lowest up. The last one has no end.
  std::vector<Rung> all;
};

/// One rung for everything.
Rungs single_rung();

Rungs choose_rungs(const Network& network, double epsilon, Executor& executor);

}  // namespace keyportal::stages
