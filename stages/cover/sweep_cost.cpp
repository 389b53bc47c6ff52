#include "stages/cover/sweep_cost.hpp"

#include <algorithm>
#include <array>

#include "stages/cover/thinning.hpp"

namespace keyportal::stages {
namespace {

/// In nanoseconds on the machine of docs/performance.md; only their ratios matter. Products were
/// fitted on a random graph and a lattice, and searches on those, a terrain and a road network.
constexpr double a_sum_in_lanes = 0.1;
constexpr double a_searched_vertex = 500;
constexpr double a_searched_arc = 130;

}  // namespace

std::uint64_t most_edges_of_a_search(const Shape& shape) {
  return shape.subdivision.heaviest_descent([&](auto index) { return shape.node(index).size(); });
}

bool dijkstra_is_cheaper(const Shape& shape, const Network& network, const Scale& scale) {
  const double share = portal_share(network, scale);
  std::array<double, index::max_level + 2> columns_down_to{};
  double sums = 0;
  double searched = 0;
  for (std::size_t index = 0; index < shape.subdivision.nodes.size(); ++index) {
    const Node& node = shape.node(index);
    const double separator = node.separator_size();
    const double boundary = shape.fronts[index].boundary_size;
    const double front = separator + boundary;
    const double columns = columns_down_to[node.level()];
    columns_down_to[node.level() + 1] = columns + share * separator;
    // Closing the separator's rows, the update and the shortcuts; then the sweep itself.
    sums += separator * (front * (separator + boundary) + boundary * (boundary + columns));
    const double portals = std::min(2 * share, 1.0) * separator;
    searched += node.size() * std::min(portals, portals / block_entries + 1);
  }
  const double degree = 1.0 * network.head.size() / network.size();
  return searched * (a_searched_vertex + a_searched_arc * degree) < sums * a_sum_in_lanes;
}

}  // namespace keyportal::stages
