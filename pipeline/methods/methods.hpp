// The drivers: each lists the phases of one method, and returns the last.
#pragma once

#include <keyportal/build.hpp>

#include "core/src/file/source_section.hpp"
#include "pipeline/flow/flow_graph.hpp"
#include "stages/customise/condensation.hpp"
#include "stages/freeze/default_index.hpp"

namespace keyportal::pipeline {

/// The default method, in two halves: all that no length changes, and the passes over the lengths.
Phase<stages::Shape> default_shape(FlowGraph& flow, const Graph& graph);
/// The same shape, from an oracle of the default method, without a search for any separator.
Phase<stages::Shape> shape_of_oracle(FlowGraph& flow, const Oracle& oracle);

/// The last phase, and those whose results an updater keeps.
struct DefaultPhases {
  Phase<stages::IndexImage> image;
  Phase<stages::Plan> plan;
  Phase<std::vector<stages::KeyLines>> key_lines;
  /// Of a directed graph.
  std::optional<Phase<stages::Condensation>> condensation;
};

/// With a `file`, rows are saved there as they are swept.
DefaultPhases default_phases(FlowGraph& flow, const Phase<stages::Shape>& shape, const Graph& graph,
                             const Recipe& recipe, stages::Room room, file::ContainerWriter* file);

/// Theorems 1 and 2, for a recipe with eta: a cover for each scale, and landmarks as the rough
/// oracle.
Phase<stages::IndexImage> paper_index(FlowGraph& flow, const Graph& graph, const Recipe& recipe);
/// Theorems 3 and 4: each component is a cluster, whose error is a share of its diameter.
Phase<stages::IndexImage> additive_index(FlowGraph& flow, const Graph& graph, const Recipe& recipe);
Phase<stages::IndexImage> thorup_index(FlowGraph& flow, const Graph& graph, const Recipe& recipe);

}  // namespace keyportal::pipeline
