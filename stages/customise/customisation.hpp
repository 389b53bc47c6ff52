// What one metric makes of a shape, by dense (min, +) products: the distances inside each node X,
// and the shortcuts of X * B(X).
//
// The paper's shortcuts join every vertex of X to every portal of B(X). The true distances from
// P(X) to the front are enough: each vertex is on the separator of some node, and every path from
// it to an ancestor's portal leaves that node through its boundary.
#pragma once

#include <cstdint>
#include <span>

#include "stages/customise/condensation.hpp"
#include "stages/customise/front_rows.hpp"
#include "stages/customise/precision.hpp"

namespace keyportal::stages {

struct Customisation {
  Precision precision;
  LengthRange lengths;
  TwigDistances twigs;
  /// From each separator to its front, along paths inside the node. The shortcuts are made from
  /// these, and no later phase reads them.
  AnyFrontRows inside{};
  /// The same along any path.
  AnyFrontRows shortcuts{};
  /// The places of each node's separator, each near the one before.
  Buffer<std::uint32_t> separator_order{};
  /// For each node, a distance that is typical of the pairs that it separates.
  Buffer<double> typical_distance{};
  std::uint64_t components = 0;
  /// No finite distance is longer.
  double diameter_bound = 0;

  [[nodiscard]] std::span<const Direction> directions() const {
    return std::visit([](const auto& any) { return any.directions(); }, shortcuts);
  }
  [[nodiscard]] bool directed() const { return directions().size() == 2; }

  [[nodiscard]] std::span<const std::uint32_t> ordered_separator(const Front& front) const {
    return {separator_order.data() + front.first_row, front.row_count()};
  }
};

/// Where a sweep by products takes its distances from.
struct Products {
  const Shape& shape;
  const Customisation& customisation;
  Direction direction = forward;
};

/// Of the customisation, and of all passes that follow it.
Precision precision_of(const Shape& shape, const Metric& metric, double epsilon);

/// In a directed graph the diameter bound holds within each strong component alone, until
/// join_strong_components has widened it.
Customisation customise(const Shape& shape, Metric metric, double epsilon, Executor& executor);

Customisation join_strong_components(Customisation customisation, const Condensation& condensation,
                                     Executor& executor);

}  // namespace keyportal::stages
