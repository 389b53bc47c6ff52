// Components by union-find, and strong ones by Tarjan's depth-first search, without recursion.
#include "core/src/search/components.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace keyportal::search {
namespace {

class Tarjan {
 public:
  explicit Tarjan(const Graph& graph)
      : arcs_(graph.edges()),
        first_arc_(std::size_t{graph.vertex_count()} + 1),
        low_(graph.vertex_count()) {
    result_.of_vertex.resize(graph.vertex_count());
    for (const Edge& arc : arcs_) ++first_arc_[arc.u + 1];
    std::partial_sum(first_arc_.begin(), first_arc_.end(), first_arc_.begin());
  }

  StrongComponents run() && {
    for (std::uint32_t root = 0; root < low_.size(); ++root) {
      if (low_[root] != unseen) continue;
      for (enter(root); !trail_.empty();) step();
    }
    return std::move(result_);
  }

 private:
  static constexpr std::uint32_t unseen = 0;
  static constexpr std::uint32_t finished = UINT32_MAX;

  struct Visit {
    std::uint32_t vertex;
    std::uint32_t next_arc;
    /// Its place among the unfinished vertices, from 1.
    std::uint32_t depth;
  };

  void enter(std::uint32_t vertex) {
    unfinished_.push_back(vertex);
    low_[vertex] = unfinished_.size();
    trail_.push_back({vertex, first_arc_[vertex], low_[vertex]});
  }

  /// An arc to an unseen vertex is looked at again, once the search has come back over it.
  void step() {
    Visit& at = trail_.back();
    for (; at.next_arc < first_arc_[at.vertex + 1]; ++at.next_arc) {
      const Edge& arc = arcs_[at.next_arc];
      if (std::isinf(arc.length)) continue;
      if (low_[arc.v] == unseen) return enter(arc.v);
      low_[at.vertex] = std::min(low_[at.vertex], low_[arc.v]);
    }
    if (low_[at.vertex] == at.depth) {
      for (; unfinished_.size() >= at.depth; unfinished_.pop_back()) {
        low_[unfinished_.back()] = finished;
        result_.of_vertex[unfinished_.back()] = result_.count;
      }
      ++result_.count;
    }
    trail_.pop_back();
  }

  std::span<const Edge> arcs_;
  std::vector<std::uint32_t> first_arc_;
  /// The least depth that each vertex is known to reach.
  std::vector<std::uint32_t> low_;
  std::vector<Visit> trail_;
  std::vector<std::uint32_t> unfinished_;
  StrongComponents result_;
};

}  // namespace

StrongComponents strong_components(const Graph& graph) { return Tarjan(graph).run(); }

std::vector<std::uint32_t> component_roots(const Graph& graph) {
  std::vector<std::uint32_t> parent(graph.vertex_count());
  std::iota(parent.begin(), parent.end(), 0U);
  const auto root = [&parent](std::uint32_t vertex) {
    for (; parent[vertex] != vertex; vertex = parent[vertex]) {
      parent[vertex] = parent[parent[vertex]];
    }
    return vertex;
  };
  for (const Edge& edge : graph.edges()) {
    if (std::isinf(edge.length)) continue;
    const std::uint32_t u = root(edge.u);
    const std::uint32_t v = root(edge.v);
    parent[std::max(u, v)] = std::min(u, v);
  }
  for (std::uint32_t& above : parent) above = parent[above];
  return parent;
}

std::vector<Vertex> largest_component(const Graph& graph) {
  const std::vector<std::uint32_t> roots =
      graph.directed() ? strong_components(graph).of_vertex : component_roots(graph);
  std::vector<std::uint32_t> sizes(roots.size());
  for (const std::uint32_t root : roots) ++sizes[root];
  const auto largest = std::max_element(roots.begin(), roots.end(),
                                        [&](auto a, auto b) { return sizes[a] < sizes[b]; });
  std::vector<Vertex> members;
  for (std::uint32_t vertex = 0; vertex < roots.size(); ++vertex) {
    if (roots[vertex] == *largest) members.push_back({vertex});
  }
  return members;
}

}  // namespace keyportal::search
