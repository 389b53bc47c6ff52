// Writes the index of the methods that cover the graph with clusters: labels and key lines for each
// cluster, and for each scale the clusters that each vertex lies in.
#pragma once

#include <span>

#include "stages/cover/cluster_labels.hpp"
#include "stages/fill/index_image.hpp"

namespace keyportal::stages {

/// With one scale the landmarks are not needed.
IndexImage freeze_covers(double epsilon, const Partition& components, const Landmarks& landmarks,
                         std::span<const LabelledScale> scales, Executor& executor);

}  // namespace keyportal::stages
