// The drivers: each lists the phases of one method, and returns the last.
#pragma once

#include <keyportal/build.hpp>

#include "core/src/file/image_writer.hpp"
#include "pipeline/flow/flow_graph.hpp"
#include "stages/shape/shape.hpp"

namespace keyportal::pipeline {

/// The default method, in two halves: all that no length changes, and the passes over the lengths.
Phase<stages::Shape> default_shape(FlowGraph& flow, const Graph& graph);
/// The same shape, from an oracle of the default method, without a search for any separator.
Phase<stages::Shape> shape_of_oracle(FlowGraph& flow, const Oracle& oracle);
Phase<Oracle> default_oracle(FlowGraph& flow, const Phase<stages::Shape>& shape, const Graph& graph,
                             const Recipe& recipe);

/// Gu and Xu's own oracle, for a recipe with eta.
Phase<Oracle> paper_oracle(FlowGraph& flow, const Graph& graph, const Recipe& recipe);
Phase<Oracle> additive_oracle(FlowGraph& flow, const Graph& graph, const Recipe& recipe);
Phase<Oracle> thorup_oracle(FlowGraph& flow, const Graph& graph, const Recipe& recipe);

}  // namespace keyportal::pipeline
