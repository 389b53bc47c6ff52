// How fast an oracle answers on this machine.
#pragma once

#include <cstdint>
#include <keyportal/oracle.hpp>

namespace keyportal {

struct BenchOptions {
  std::uint64_t pairs = 1'000'000;
  std::uint64_t seed = 1;
};

/// Nanoseconds for one pair on one thread: the median of three rounds, each with new pairs.
struct BenchResult {
  /// In a plain loop over Oracle::distance.
  double single_ns = 0;
  /// Through Oracle::distances.
  double batch_ns = 0;
};

/// Times uniform random pairs of the largest component, which is strongly connected.
/// Throws UsageError for no pairs or no vertices.
BenchResult bench(const Oracle& oracle, const BenchOptions& options = {});

}  // namespace keyportal
