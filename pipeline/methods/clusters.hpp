// The phase that the methods with covers share: every cluster of every scale, at once.
#pragma once

#include "pipeline/methods/methods.hpp"
#include "stages/freeze/cluster_index.hpp"

namespace keyportal::pipeline {

using Covers = std::vector<stages::ScaleCover>;
using Clusters = std::vector<stages::LabelledCluster>;

/// What the scale of a cluster must do, apart from what its shortcuts tell.
using RequirementOf = stages::Requirement (*)(const stages::ScaleCover&, const stages::Cluster&);

Phase<Clusters> label_clusters(FlowGraph& flow, const Phase<Covers>& covers, const Recipe& recipe,
                               RequirementOf requirement_of);

}  // namespace keyportal::pipeline
