#include "stages/shape/subdivision.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

namespace keyportal::stages {
namespace {

struct Housed {
  index::NodeKey home;
  std::uint32_t vertex;
};

/// `all` holds, from `begin` to `end`, the vertices at and below the node `key`, by rising number.
/// Keys order the left subtree before their node, and the right one after it.
void restore_node(index::NodeKey key, std::uint32_t begin, std::uint32_t end, Housed* all,
                  Housed* spare, Subdivision& subdivision, std::vector<Node>& nodes,
                  Executor& executor) {
  const auto kind = [&](const Housed& v) {
    return (v.home < key ? 1 : 0) + (v.home > key ? 2 : 0);
  };
  std::array<std::uint32_t, 4> start{begin, begin, begin, end};
  for (std::uint32_t i = begin; i < end; ++i) {
    start[1] += all[i].home == key ? 1 : 0;
    start[2] += all[i].home <= key ? 1 : 0;
  }
  auto next = start;
  for (std::uint32_t i = begin; i < end; ++i) spare[next[kind(all[i])]++] = all[i];
  for (std::uint32_t i = begin; i < start[1]; ++i) subdivision.order[i] = spare[i].vertex;
  nodes.push_back({key, begin, start[1], end});
  const bool fork = end - begin > 16 * vertices_worth_a_task;
  std::vector<Node> on_the_right;
  for_items(executor, fork, 2, [&](std::size_t side, Executor& inner) {
    if (start[side + 1] == start[side + 2]) return;
    restore_node(index::child_key(key, side == 1), start[side + 1], start[side + 2], spare, all,
                 subdivision, fork && side == 1 ? on_the_right : nodes, inner);
  });
  nodes.insert(nodes.end(), on_the_right.begin(), on_the_right.end());
}

/// Whether each edge joins a node to itself or to an ancestor.
bool separates(const Network& network, std::span<const index::NodeKey> homes, Executor& executor) {
  std::atomic<bool> holds = true;
  for_ranges(executor, network.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) {
      if (homes[v] == 0) holds = false;
      for (const std::uint32_t w : network.neighbours(v)) {
        const index::NodeKey common = index::common_ancestor(homes[v], homes[w]);
        if (common != homes[v] && common != homes[w]) holds = false;
      }
    }
  });
  return holds;
}

}  // namespace

double Subdivision::mean_exact_row() const {
  double total = 0;
  for (const Node& node : nodes) total += 1.0 * node.size() * node.separator_size();
  return total / std::max(nodes[0].size(), 1U);
}

void link_nodes(std::vector<Node>& nodes) {
  std::array<std::uint32_t, index::max_level + 1> latest{};
  for (std::uint32_t i = 1; i < nodes.size(); ++i) {
    latest[nodes[i].level()] = i;
    nodes[i].parent = latest[nodes[i].level() - 1];
    Node& parent = nodes[nodes[i].parent];
    parent.children[nodes[i].key > parent.key ? 1 : 0] = i;
  }
}

std::optional<Subdivision> restore_subdivision(const Network& network,
                                               std::span<const index::NodeKey> homes,
                                               Executor& executor) {
  if (homes.size() != network.size() || !separates(network, homes, executor)) return std::nullopt;
  Buffer<Housed> all(homes.size());
  Buffer<Housed> spare(homes.size());
  for (std::uint32_t v = 0; v < homes.size(); ++v) all[v] = {homes[v], v};
  Subdivision subdivision{Buffer<std::uint32_t>(homes.size()), {}};
  restore_node(index::root_key, 0, homes.size(), all.data(), spare.data(), subdivision,
               subdivision.nodes, executor);
  link_nodes(subdivision.nodes);
  return subdivision;
}

}  // namespace keyportal::stages
