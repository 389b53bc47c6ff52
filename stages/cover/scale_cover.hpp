// One scale's view of the graph: contracted, and covered with clusters that have their
// subdivisions.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/cover/cover_scales.hpp"
#include "stages/cover/inherit.hpp"

namespace keyportal::stages {

/// A cluster that is wide enough to hold a pair of its scale.
struct DissectedCluster {
  /// Numbered by position, with its arcs sorted by their heads.
  Network network;
  Subdivision subdivision;
  /// Between half its diameter and its diameter.
  double eccentricity = 0;
};

struct ScaleCover {
  CoverScale scale{};
  /// No distance of this scale was shortened by more than this.
  double correction = 0;
  /// `width` members for each vertex of the graph, as in index::CoverScaleRecord.
  std::uint32_t width = 1;
  Buffer<index::Member> members{};
  std::vector<DissectedCluster> clusters{};
  Charge charge{};
};

/// Calls body(i, executor) for each of some clusters. The small ones share tasks.
template <class Clusters, class Body>
void for_clusters(Executor& executor, const Clusters& clusters, const Body& body) {
  for_weighted(
      executor, clusters.size(), pass_grain,
      [&](std::size_t i) { return clusters[i].network.size(); }, body);
}

ScaleCover cover_scale(const CoverScale& scale, const DissectedNetwork& whole, double epsilon,
                       Executor& executor);

}  // namespace keyportal::stages
