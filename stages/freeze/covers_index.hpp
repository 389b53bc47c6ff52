// Writes the index of the methods that cover the graph with clusters: labels and key lines for each
// cluster, and for each scale the clusters that each vertex lies in.
#pragma once

#include <cstdint>
#include <span>

#include "stages/classes/key_lines.hpp"
#include "stages/cover/scale_cover.hpp"
#include "stages/freeze/freeze.hpp"

namespace keyportal::stages {

struct LabelledCluster {
  Subdivision subdivision;
  NodeMap node_map;
  ScaleRows rows;
  KeyLines key_lines{};
  Charge charge{};
};

/// `clusters` are those of all covers in turn. With one cover the landmarks are not needed.
Oracle freeze_covers(const Graph& graph, const Recipe& recipe, const Partition& components,
                     const Landmarks& landmarks, std::span<const ScaleCover> covers,
                     std::span<const LabelledCluster> clusters, Executor& executor);

}  // namespace keyportal::stages
