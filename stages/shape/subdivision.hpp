// A balanced recursive subdivision (Lemma 1): a binary tree of nodes, each split by a separator.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/src/index/records/node_key.hpp"
#include "stages/support/loops.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// A node X holds the positions from `begin` to `end`. Its separator P(X) comes first, then each
/// child's. In a leaf every vertex counts as a separator vertex.
struct Node {
  index::NodeKey key = index::root_key;
  std::uint32_t begin = 0;
  std::uint32_t separator_end = 0;
  std::uint32_t end = 0;
  std::uint32_t parent = none;
  std::array<std::uint32_t, 2> children{none, none};

  [[nodiscard]] std::uint32_t size() const { return end - begin; }
  [[nodiscard]] std::uint32_t separator_size() const { return separator_end - begin; }
  [[nodiscard]] bool leaf() const { return separator_end == end; }
  [[nodiscard]] int level() const { return index::level_of(key); }
};

struct Subdivision {
  /// The vertex at each position; rising within a separator.
  Buffer<std::uint32_t> order;
  /// In preorder, so the root is first.
  Buffer<Node> nodes;

  [[nodiscard]] std::uint64_t bytes() const {
    return 4 * order.size() + sizeof(Node) * nodes.size();
  }
  /// The separator vertices in and above a vertex's node, on average.
  [[nodiscard]] double mean_exact_row() const;

  /// The largest sum of weight(index of a node) from the root down to any node.
  template <class Weight>
  [[nodiscard]] std::uint64_t heaviest_descent(const Weight& weight) const {
    std::array<std::uint64_t, index::max_level + 2> down_to{};
    std::uint64_t most = 0;
    for (std::uint32_t i = 0; i < nodes.size(); ++i)
      most = std::max(most, down_to[nodes[i].level() + 1] = down_to[nodes[i].level()] + weight(i));
    return most;
  }
};

/// A leaf's vertices make one block of portals.
inline constexpr std::uint32_t most_leaf_vertices = 16;

/// The subdivision in which vertex v lies on the separator of the node homes[v]. Empty if that is
/// no subdivision of this network.
std::optional<Subdivision> restore_subdivision(const Network& network,
                                               std::span<const index::NodeKey> homes,
                                               Executor& executor);

/// Subtrees this large are tasks of their own: a pass takes about 100 ns a vertex or more.
inline constexpr std::uint32_t vertices_worth_a_task = 1024;

[[nodiscard]] inline bool forks(const Node& node) {
  return node.size() > 2 * vertices_worth_a_task;
}

/// Calls visit(index) for every node, in no order.
template <class Visit>
void for_nodes(const Subdivision& subdivision, Executor& executor, const Visit& visit) {
  for_ranges(executor, subdivision.nodes.size(), pass_grain / 8,
             [&](std::size_t begin, std::size_t end) {
               for (std::uint32_t index = begin; index < end; ++index) visit(index);
             });
}

/// One step of a pass over the subdivision: calls visit(which, child, executor) for each child that
/// the node has. A pass that comes here for each node reports each vertex once.
template <class Visit>
void for_children(const Subdivision& subdivision, const Node& node, Executor& executor,
                  const Visit& visit) {
  if (node.size() <= vertices_worth_a_task / 4) {
    for (const std::size_t which : {0, 1}) {
      if (node.children[which] != none) visit(which, node.children[which], executor);
    }
    return;
  }
  executor.advance(node.separator_size());
  for_items(executor, forks(node), 2, [&](std::size_t which, Executor& inner) {
    if (node.children[which] == none) return;
    visit(which, node.children[which], inner);
    const std::uint32_t size = subdivision.nodes[node.children[which]].size();
    if (size <= vertices_worth_a_task / 4) inner.advance(size);
  });
}

/// Calls body(writer) for a child of `parent`: with the parent's writer, or with a copy of it where
/// the child is another task.
template <class Writer, class Body>
void with_writer(const Node& parent, Writer& writer, const Body& body) {
  if (!forks(parent)) return body(writer);
  Writer own(writer);
  body(own);
}

/// Names the level of the task that starts on `node`, if it is a task of its own.
inline void enter_node(Executor& executor, std::string_view stage, std::uint32_t size, int level) {
  if (size > vertices_worth_a_task) executor.enter(stage, level);
}

}  // namespace keyportal::stages
