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

  void prefetch(std::uint32_t tail) const { __builtin_prefetch(arcs_.data() + first_arc_[tail]); }

 private:
  std::vector<std::uint64_t> first_arc_;
  std::vector<Arc> arcs_;
};

}  // namespace keyportal::search
