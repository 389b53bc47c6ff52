// The shortcuts of X * B(X), for every node X of a shape.
//
// The paper's shortcuts join every vertex of X to every portal of B(X). The true distances from
// P(X) to the front are enough: each vertex is on the separator of some node, and every path from
// it to an ancestor's portal leaves that node through its boundary.
#pragma once

#include <cstdint>
#include <span>

#include "stages/customise/condensation.hpp"
#include "stages/customise/eliminate.hpp"

namespace keyportal::stages {

struct Shortcuts {
  Precision precision;
  LengthRange lengths;
  AnyFrontRows rows;
  /// The places of each node's path, each near the one before.
  Buffer<std::uint32_t> stops;
  /// For each node, a distance that is typical of the pairs that it separates.
  Buffer<double> typical_distance;
  std::uint64_t components = 0;
  /// No finite distance is longer.
  double diameter_bound = 0;

  [[nodiscard]] std::span<const Way> ways() const {
    return std::visit([](const auto& any) { return any.ways(); }, rows);
  }
  [[nodiscard]] bool directed() const { return ways().size() == 2; }

  [[nodiscard]] std::span<const std::uint32_t> path(const Front& front) const {
    return {stops.data() + front.first_stop, front.path_size()};
  }
};

/// From the root down, turns the distances inside each node into those of the whole network.
Shortcuts find_shortcuts(const Shape& shape, InsideDistances inside, Executor& executor);

/// The same where paths may lead from one strong component into another.
Shortcuts find_directed_shortcuts(const Shape& shape, InsideDistances inside,
                                  const Condensation& condensation, Executor& executor);

}  // namespace keyportal::stages
