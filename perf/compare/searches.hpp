// What an oracle replaces: searching the graph, with a binary heap, in the file's vertex order.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>
#include <memory>
#include <queue>
#include <vector>

namespace keyportal::perf {

class Searches {
 public:
  explicit Searches(const Graph& graph);

  /// The nearest `most` vertices, in order of rank.
  std::vector<Vertex> settle(Vertex source, std::size_t most);
  double dijkstra(Vertex source, Vertex target);
  double bidirectional(Vertex source, Vertex target);
  /// Strongly connected, in a directed graph.
  std::vector<Vertex> largest_component();

 private:
  using Arc = std::pair<double, std::uint32_t>;

  struct Arcs {
    Arcs(const Graph& graph, bool turned);

    std::vector<std::size_t> first;
    std::vector<Arc> all;
  };

  /// Starting again costs as much as the last search saw, however large the graph.
  struct Side {
    std::shared_ptr<const Arcs> arcs;
    std::vector<double> distance;
    std::vector<std::uint32_t> seen;
    std::priority_queue<Arc, std::vector<Arc>, std::greater<>> queue;

    void start(Vertex source);
    /// The distance of the next vertex to settle; infinity if there is none.
    double frontier();
  };

  /// Settles one vertex, and calls reached(head, distance) for each of its arcs.
  template <class Reached>
  static std::uint32_t step(Side& side, const Reached& reached);

  /// To the first of them.
  void keep_those_that_return(std::vector<Vertex>& reached);

  Side forward_;
  Side backward_;
};

}  // namespace keyportal::perf
