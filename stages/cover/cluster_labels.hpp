// A cluster gets the paper's additive oracle (Theorems 3 and 4): portals, a sweep on X * B(X), and
// with an eta classes and key lines.
#pragma once

#include <span>

#include "core/src/file/source_section.hpp"
#include "stages/classes/key_lines.hpp"
#include "stages/cover/scale_cover.hpp"

namespace keyportal::stages {

/// Its rows are swept before the index is laid out, so that its shortcuts can be freed. The sweep
/// also tells their sizes, which searches could not tell beforehand.
struct LabelledCluster {
  Subdivision subdivision;
  NodeMap node_map;
  ScalePlan plan;
  StoredRows rows;
  KeyLines key_lines{};
  Charge charge{};
};

/// The clusters are in the cover's order, and were taken out of it.
struct LabelledScale {
  ScaleCover cover{};
  std::vector<LabelledCluster> clusters{};
};

/// Throws MemoryLimitError for tables of key lines that cannot fit, before the cover's clusters are
/// swept. The cover's subdivisions come from `whole`.
void foresee_tables(const ScaleCover& cover, const Subdivision& whole, const Recipe& recipe,
                    Executor& executor);

/// The cluster is one of the cover's.
LabelledCluster label_cluster(const ScaleCover& cover, DissectedCluster cluster,
                              const Recipe& recipe, Executor& executor);

}  // namespace keyportal::stages
