// Gathers all results into one immutable oracle.
#pragma once

#include <cstdint>
#include <keyportal/oracle.hpp>
#include <optional>
#include <vector>

#include "core/src/file/image_writer.hpp"
#include "stages/classes/class_table.hpp"
#include "stages/freeze/connections.hpp"
#include "stages/freeze/labels.hpp"

namespace keyportal::stages {

struct LabelledCluster {
  Labelling labelling;
  /// In a cover: the contracted vertex at each position, and whether this is its home.
  std::vector<std::uint32_t> vertices;
  std::vector<bool> home;
};

struct CoveredRung {
  double correction = 0;
  /// The contracted vertex that each vertex belongs to; empty where the rung is not needed.
  std::vector<std::uint32_t> merged_into;
  std::vector<LabelledCluster> clusters;
};

/// A ladder has one rung with one cluster, the whole graph.
struct Results {
  index::Kind kind = index::Kind::ladder;
  std::uint64_t components = 0;
  int first_octave = 0;
  std::vector<CoveredRung> rungs;
  std::optional<ThorupLabelling> thorup;
  ClassTable class_table;
};

/// Sizes everything first, and throws MemoryLimitError before it fills any table that would not
/// fit.
Oracle freeze(const Graph& graph, const Recipe& recipe, const Results& results, Executor& executor);

}  // namespace keyportal::stages
