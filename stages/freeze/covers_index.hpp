// Writes the index of the methods that cover the graph with clusters: labels and key lines for each
// cluster, and for each scale the clusters that each vertex lies in.
#pragma once

#include <span>

#include "stages/cover/cluster_labels.hpp"

namespace keyportal::stages {

/// `clusters` are those of all covers in turn. With one cover the landmarks are not needed.
Oracle freeze_covers(const Graph& graph, const Recipe& recipe, const Partition& components,
                     const Landmarks& landmarks, std::span<const ScaleCover> covers,
                     std::span<const LabelledCluster> clusters, Executor& executor);

}  // namespace keyportal::stages
