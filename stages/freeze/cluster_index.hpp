// Writes the index of the methods that cover the graph with clusters: a set of labels for each
// cluster, and the clusters that each vertex lies in.
#pragma once

#include <cstdint>
#include <vector>

#include "stages/cover/scale_cover.hpp"
#include "stages/freeze/connections_writer.hpp"
#include "stages/freeze/labels_writer.hpp"

namespace keyportal::stages {

struct LabelledCluster {
  /// Which of the covers it belongs to.
  std::uint32_t cover = 0;
  /// For each of its vertices, the number in the contracted network and whether this is its home.
  std::vector<std::uint32_t> vertices;
  std::vector<bool> home;
  Shape shape;
  ScaleRows rows;
  std::vector<Segment> segments;
};

/// `rough` picks the scale where there are several.
Oracle freeze_clusters(const Graph& graph, const Recipe& recipe, std::uint64_t components,
                       std::span<const ScaleCover> covers,
                       std::span<const LabelledCluster> clusters, const ThorupLabelling* rough,
                       Executor& executor);

}  // namespace keyportal::stages
