// The graphs that studies run on.
#pragma once

#include <keyportal/read.hpp>
#include <string>

namespace keyportal::perf {

struct NamedGraph {
  /// The file's name without its extension, or such as "terrain-1000000".
  std::string name;
  Graph graph;
};

/// `source` is a file, or "terrain:N" for a generated terrain of N vertices.
NamedGraph load_graph(const std::string& source, const ReadOptions& options = {});

}  // namespace keyportal::perf
