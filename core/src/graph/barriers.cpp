// A barrier of OpenStreetMap is several vertices at one position: its own node, and a copy with a
// negative id for each further side. Changes know only the node.
#include <map>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/graph_state.hpp"

namespace keyportal {
namespace {

class BarrierSides {
 public:
  /// Such a graph has its ids in ascending order.
  explicit BarrierSides(const Graph& graph) {
    for (std::uint32_t v = 0; v < graph.vertex_count() && graph.ids().number({v}).value_or(0) < 0;
         ++v)
      copies_.emplace(point_of(graph.coordinates(), v), v);
  }

  /// With the vertex itself.
  [[nodiscard]] std::vector<std::uint32_t> of(const Graph& graph, std::uint32_t vertex) const {
    std::vector<std::uint32_t> sides{vertex};
    for (auto [at, end] = copies_.equal_range(point_of(graph.coordinates(), vertex)); at != end;
         ++at) {
      if (at->second < vertex) sides.push_back(at->second);
    }
    return sides;
  }

 private:
  std::multimap<Point, std::uint32_t> copies_;
};

}  // namespace

const Edge* find_changed_edge(const Graph& graph, std::uint32_t u, std::uint32_t v) {
  if (const Edge* const edge = find_edge(graph, u, v)) return edge;
  if (!graph.coordinates().geographic || std::max(u, v) >= graph.vertex_count()) return nullptr;
  const BarrierSides& sides = GraphAccess::family(graph).get<BarrierSides>(graph);
  for (const std::uint32_t from : sides.of(graph, u)) {
    for (const std::uint32_t to : sides.of(graph, v)) {
      if (const Edge* const edge = find_edge(graph, from, to)) return edge;
    }
  }
  return nullptr;
}

}  // namespace keyportal
