// A separator of a graph also separates any subgraph. Nodes that split nothing of the subgraph are
// passed over, and small ones become leaves.
#include "stages/cover/inherit.hpp"

#include <algorithm>

#include "stages/shape/node_list.hpp"

namespace keyportal::stages {
namespace {

/// Appends the part of the node `index` that the subgraph has, from `begin` to `end`.
void inherit_node(const Subdivision& whole, std::span<const std::uint32_t> positions,
                  std::uint32_t index, index::NodeKey key, std::uint32_t begin, std::uint32_t end,
                  NodeList& nodes, Executor& executor) {
  const Node& node = whole.nodes[index];
  if (end - begin <= most_leaf_vertices || node.leaf()) return nodes.add({key, begin, end, end});
  const auto place_of = [&](std::uint32_t position) -> std::uint32_t {
    return std::lower_bound(positions.begin() + begin, positions.begin() + end, position) -
           positions.begin();
  };
  const std::array<std::uint32_t, 3> start{
      place_of(node.separator_end),
      node.children[1] == none ? end : place_of(whole.nodes[node.children[1]].begin), end};
  const bool splits = start[0] > begin || (start[0] < start[1] && start[1] < end);
  if (splits) nodes.add({key, begin, start[0], end});
  nodes.for_sides(executor, end - begin > 16 * vertices_worth_a_task,
                  [&](std::size_t side, NodeList& list, Executor& inner) {
                    if (start[side] == start[side + 1]) return;
                    inherit_node(whole, positions, node.children[side],
                                 splits ? index::child_key(key, side == 1) : key, start[side],
                                 start[side + 1], list, inner);
                  });
}

}  // namespace

DissectedNetwork number_by_position(const Network& network, Subdivision subdivision,
                                    Executor& executor) {
  const std::span<const std::uint32_t> order = subdivision.order;
  Network result;
  result.charge = {executor.memory(), network.bytes() + subdivision.bytes(), "the graph"};
  Buffer<std::uint32_t> position(order.size());
  result.first.resize(order.size() + 1);
  result.first.back() = network.head.size();
  result.cell.resize(network.cell.size());
  place_in_order(
      executor, order.size(), [&](std::size_t i) { return network.degree(order[i]); },
      [](auto /*arcs*/) {},
      [&](std::size_t i, std::size_t first) {
        position[order[i]] = i;
        result.first[i] = first;
        if (!network.cell.empty()) result.cell[i] = network.cell[order[i]];
      });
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

Subdivision inherit(const Subdivision& whole, std::span<const std::uint32_t> positions,
                    Executor& executor) {
  NodeList nodes;
  inherit_node(whole, positions, 0, index::root_key, 0, positions.size(), nodes, executor);
  return {tabulate(executor, positions.size(), [](std::uint32_t i) { return i; }),
          std::move(nodes).linked(executor)};
}

}  // namespace keyportal::stages
