// The plan of the default method: every decision about its index, made before any row is swept.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "stages/plan/centres.hpp"
#include "stages/plan/default_scales.hpp"
#include "stages/plan/layout.hpp"

namespace keyportal::stages {

struct Plan {
  /// From the lowest up, each with its code, its portals and the sizes of its rows.
  std::vector<ScalePlan> scales{};
  /// For each scale, the nodes that may get key lines.
  std::vector<std::vector<std::uint32_t>> keyed_nodes{};
  /// These four are as in DefaultScales.
  std::vector<index::NodeScales> scales_of_node;
  Scale twig_code;
  Requirement served;
  Room room;
  /// The same as `served`, without room.
  Requirement needed;
  std::optional<CentrePlan> centres;
  /// Which layout the rows have, and where each lies.
  std::variant<LabelsLayout, ExitLayout> layout{};
  /// Where all other parts lie.
  index::JunctionLabelsHeader header{};
  /// Past all of these. The tables of key lines will follow, since the rows decide their sizes.
  Placer end{};
};

/// Entries of one byte make short scans, and are too coarse to find key lines from. Classes know
/// only one row for each vertex.
inline bool allows_key_lines(std::uint32_t entry_bytes, const Customisation& customisation) {
  return entry_bytes > 1 && !customisation.directed();
}

Plan make_plan(const Shape& shape, const Customisation& customisation, DefaultScales scales,
               std::optional<CentrePlan> centres, double epsilon, Executor& executor);

}  // namespace keyportal::stages
