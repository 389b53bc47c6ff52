// The default method's table of centres, which answers most far pairs with one read.
//
// A pair of centres has one entry: their distance. A vertex is its offset away from its nearest
// centre, so the entry bounds a pair's distance from both sides, and answers wherever the two
// bounds are within 1 + eps of each other. The paper has no such table.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "stages/plan/centres.hpp"
#include "stages/plan/ledger.hpp"

namespace keyportal::stages {

/// All but the entries, which are large, and so are computed straight into their final place.
struct CentreTable {
  Centres centres;
  CentreBudget budget;
  /// For each vertex of the subdivision.
  Buffer<index::CentreOffset> offsets;
  /// For each node that has centres, the distances from its separator to them, and backward from
  /// them. The other nodes' are unset.
  ForWays<Buffer<Units*>> to_centres;
  Allocation storage;

  [[nodiscard]] bool directed() const { return !to_centres[backward].empty(); }

  [[nodiscard]] std::uint64_t entry_count() const {
    return index::centre_entries(centres.count(), directed());
  }
};

/// As many centres as are worth their memory and time; 0 for a graph that is quick without.
std::uint32_t centres_worth_having(const Subdivision& subdivision, double epsilon);

/// With up to `most` centres, at most 65535. Empty where they would answer too few pairs.
std::optional<CentreTable> centre_table(const Shape& shape, const Customisation& customisation,
                                        double epsilon, std::uint32_t most, Executor& executor);

/// As index::CentreTableHeader lays them out.
void compute_entries(const Shape& shape, const CentreTable& table, std::span<std::uint8_t> entries,
                     Executor& executor);

}  // namespace keyportal::stages
