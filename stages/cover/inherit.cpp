// A separator of a graph also separates any subgraph. Nodes that split nothing of the subgraph are
// passed over, and small ones become leaves.
#include "stages/cover/inherit.hpp"

#include <algorithm>
#include <numeric>

namespace keyportal::stages {
namespace {

/// Appends the part of the node `index` that the subgraph has, from `begin` to `end`.
void inherit_node(const Subdivision& whole, std::span<const std::uint32_t> positions,
                  std::uint32_t index, index::NodeKey key, std::uint32_t begin, std::uint32_t end,
                  std::vector<Node>& nodes) {
  const Node& node = whole.nodes[index];
  if (end - begin <= most_leaf_vertices || node.leaf())
    return nodes.push_back({key, begin, end, end});
  const auto place_of = [&](std::uint32_t position) -> std::uint32_t {
    return std::lower_bound(positions.begin() + begin, positions.begin() + end, position) -
           positions.begin();
  };
  const std::array<std::uint32_t, 3> start{
      place_of(node.separator_end),
      node.children[1] == none ? end : place_of(whole.nodes[node.children[1]].begin), end};
  const bool splits = start[0] > begin || (start[0] < start[1] && start[1] < end);
  if (splits) nodes.push_back({key, begin, start[0], end});
  for (const std::size_t side : {0, 1}) {
    if (start[side] == start[side + 1]) continue;
    inherit_node(whole, positions, node.children[side],
                 splits ? index::child_key(key, side == 1) : key, start[side], start[side + 1],
                 nodes);
  }
}

}  // namespace

DissectedNetwork number_by_position(const Network& network, Subdivision subdivision,
                                    Executor& executor) {
  const std::span<const std::uint32_t> order = subdivision.order;
  Network result;
  result.charge = {executor.memory(), network.bytes() + subdivision.bytes(), "the graph"};
  Buffer<std::uint32_t> position(order.size());
  result.first.resize(order.size() + 1);
  for (std::uint32_t i = 0; i < order.size(); ++i) {
    position[order[i]] = i;
    result.first[i + 1] = result.first[i] + network.degree(order[i]);
  }
  result.head.resize(network.head.size());
  result.length.resize(network.head.size());
  for_ranges(executor, order.size(), pass_grain / 4, [&](std::size_t begin, std::size_t end) {
    std::vector<std::pair<std::uint32_t, double>> arcs;
    for (std::size_t i = begin; i < end; ++i) {
      arcs.clear();
      for (std::uint32_t arc = network.first[order[i]]; arc < network.first[order[i] + 1]; ++arc) {
        arcs.emplace_back(position[network.head[arc]], network.length[arc]);
      }
      std::sort(arcs.begin(), arcs.end());
      for (std::size_t j = 0; j < arcs.size(); ++j) {
        std::tie(result.head[result.first[i] + j], result.length[result.first[i] + j]) = arcs[j];
      }
    }
  });
  return {std::move(result), std::move(subdivision)};
}

Subdivision inherit(const Subdivision& whole, std::span<const std::uint32_t> positions) {
  Subdivision result{Buffer<std::uint32_t>(positions.size()), {}};
  std::iota(result.order.begin(), result.order.end(), 0);
  inherit_node(whole, positions, 0, index::root_key, 0, positions.size(), result.nodes);
  link_nodes(result.nodes);
  return result;
}

}  // namespace keyportal::stages
