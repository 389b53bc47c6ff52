// The phase that the methods with covers share: every cluster of every scale, all at once.
#pragma once

#include "pipeline/methods/methods.hpp"
#include "stages/freeze/covers_index.hpp"

namespace keyportal::pipeline {

using Covers = std::vector<stages::ScaleCover>;
using Clusters = std::vector<stages::LabelledCluster>;

/// What a method asks of each of its clusters.
struct ClusterRecipe {
  /// Gives `lo`, and how the error is reckoned from it.
  stages::Requirement (*requirement)(const stages::ScaleCover&, const stages::DissectedCluster&);
  double epsilon;
  std::optional<unsigned> eta;
  Sweeps sweeps;
};

/// Takes the clusters' networks and subdivisions out of the covers.
Phase<Clusters> label_clusters(FlowGraph& flow, const Phase<Covers>& covers,
                               const ClusterRecipe& recipe);

}  // namespace keyportal::pipeline
