#pragma once

#include <keyportal/build.hpp>
#include <vector>

#include "core/src/index/node_key.hpp"

namespace keyportal::pipeline {

/// Builds the oracle. `homes`, if not empty, is a subdivision to use again if it still fits.
Oracle run_task_graph(const Graph& graph, const BuildOptions& options,
                      std::vector<index::NodeKey> homes);

}  // namespace keyportal::pipeline
