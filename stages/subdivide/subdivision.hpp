// A balanced recursive subdivision (Lemma 1): a binary tree of nodes, each split by a separator.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/src/index/node_key.hpp"
#include "stages/loops.hpp"
#include "stages/network/network.hpp"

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
  std::vector<Node> nodes;

  /// The separator vertices in and above a vertex's node, on average.
  [[nodiscard]] double mean_exact_row() const;
};

/// Sets the parents and children of nodes that are in preorder.
void link_nodes(std::vector<Node>& nodes);

/// The subdivision in which vertex v lies on the separator of the node homes[v]. Empty if that is
/// no subdivision of this network.
std::optional<Subdivision> restore_subdivision(const Network& network,
                                               std::span<const index::NodeKey> homes,
                                               Executor& executor);

/// Subtrees this large are tasks of their own.
inline constexpr std::uint32_t vertices_worth_a_task = 1024;

/// Calls visit(which, child, executor) for each child that `node` has.
template <class Visit>
void for_children(const Node& node, Executor& executor, const Visit& visit) {
  for_items(executor, node.size() > 2 * vertices_worth_a_task, 2,
            [&](std::size_t which, Executor& inner) {
              if (node.children[which] != none) visit(which, node.children[which], inner);
            });
}

/// Names the level of the task that starts on `node`, if it is a task of its own.
inline void enter_node(Executor& executor, std::string_view stage, std::uint32_t size, int level) {
  if (size > vertices_worth_a_task) executor.enter(stage, level);
}

}  // namespace keyportal::stages
