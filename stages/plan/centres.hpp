// The centres of the default method: a few thousand vertices, spread evenly. Each vertex keeps
// which of them is nearest, and how far away.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "stages/customise/customisation.hpp"
#include "stages/plan/ledger.hpp"

namespace keyportal::stages {

struct Centres {
  /// The centres that lie in a node have consecutive numbers.
  struct Range {
    std::uint32_t first = 0;
    std::uint32_t end = 0;
    /// The place in the front of the centre on this node's own separator, or `none`.
    std::uint32_t own = none;

    [[nodiscard]] bool empty() const { return first == end; }
  };
  std::vector<Range> of_node;
  /// Those whose range is not empty.
  std::vector<std::uint32_t> nodes;

  [[nodiscard]] std::uint32_t count() const { return of_node[0].end; }
};

/// Up to `most` centres, each amid a node of the subdivision, and these of about equal size.
Centres choose_centres(const Shape& shape, const Customisation& customisation, std::uint32_t most,
                       Executor& executor);

struct NearestCentre {
  /// As computed; infinity where the component has no centre.
  double distance;
  std::uint32_t centre;
};

/// For each position.
Buffer<NearestCentre> nearest_centres(const Shape& shape, const Customisation& customisation,
                                      const Centres& centres, Executor& executor);

/// The same for each vertex of the subdivision, as it is stored.
Buffer<index::CentreOffset> centre_offsets(const Shape& shape,
                                           std::span<const NearestCentre> nearest,
                                           const CentreBudget& budget, Executor& executor);

struct CentrePlan {
  Centres centres;
  CentreBudget budget;
  Buffer<index::CentreOffset> offsets;
};

/// As many centres as are worth their memory and time; 0 for a graph that is quick without.
std::uint32_t centres_worth_having(const Subdivision& subdivision, double epsilon);

/// With up to `most` centres, at most 65535. Empty where they would answer too few pairs.
std::optional<CentrePlan> plan_centres(const Shape& shape, const Customisation& customisation,
                                       double epsilon, std::uint32_t most, Executor& executor);

}  // namespace keyportal::stages
