// A graph's open edges, arranged for searching.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>
#include <span>
#include <vector>

namespace keyportal::search {

struct Arc {
  std::uint32_t head = 0;
  double length = 0;
};

/// Closed edges are left out.
class Adjacency {
 public:
  explicit Adjacency(const Graph& graph);

  [[nodiscard]] std::span<const Arc> arcs(std::uint32_t tail) const {
    return {arcs_.data() + first_arc_[tail], arcs_.data() + first_arc_[tail + 1]};
  }

 private:
  std::vector<std::uint64_t> first_arc_;
  std::vector<Arc> arcs_;
};

/// For each vertex, the lowest vertex of its component.
std::vector<std::uint32_t> component_roots(const Graph& graph);

/// In ascending order. Of equally large components, the one with the lowest vertex.
std::vector<Vertex> largest_component(const Graph& graph);

}  // namespace keyportal::search
