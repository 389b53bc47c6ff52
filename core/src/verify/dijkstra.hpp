// The yardstick of `verify`: a textbook Dijkstra that shares no code with the build.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "core/src/search/adjacency.hpp"

namespace keyportal::verifying {

struct Settled {
  std::uint32_t vertex = 0;
  double distance = 0;
};

/// A search takes time in proportion to what it settles, however large the graph.
class Dijkstra {
 public:
  explicit Dijkstra(const Graph& graph);

  /// The nearest `most` vertices of the source's component, in order of rank.
  std::vector<Settled> settle(std::uint32_t source,
                              std::size_t most = std::numeric_limits<std::size_t>::max());

 private:
  Graph graph_;
  search::Adjacency adjacency_;
  /// All infinite between searches.
  std::vector<double> tentative_;
};

}  // namespace keyportal::verifying
