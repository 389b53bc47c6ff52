// The scales of the default method, chosen from the graph. They share one subdivision.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/customise/customisation.hpp"
#include "stages/plan/ledger.hpp"
#include "stages/plan/room.hpp"

namespace keyportal::stages {

struct DefaultScales {
  /// From the lowest up. Each starts where the one below ends, the last reaches every pair, and
  /// all have entries of one width.
  std::vector<Scale> all;
  /// For each node, the scale that most likely serves a pair that it separates, and how many are
  /// beyond its diameter and would only repeat its portals. Empty with one scale.
  std::vector<index::NodeScales> of_node;
  /// The code of the distances inside twigs. With one scale, their raw values add to its own.
  Scale twigs;
  /// What all scales together do, with any room.
  Requirement served;
  Room room = Room::tight;
};

/// Of all scales together, with no key lines.
Requirement whole_requirement(const Customisation& customisation, double epsilon);

/// Whether the exact rows are so short that no lengths could make several scales pay.
bool has_one_scale(const Shape& shape, double epsilon);

DefaultScales default_scales(const Shape& shape, const Customisation& customisation, double epsilon,
                             Room room, Executor& executor);

/// The scales that meet at these limits, which are below the diameter bound.
DefaultScales scales_between(const Shape& shape, const Customisation& customisation, double epsilon,
                             const std::vector<double>& limits, Room room, Executor& executor);

/// The scale that a pair at this distance belongs to.
std::uint8_t scale_of(double distance, std::span<const Scale> scales);

}  // namespace keyportal::stages
