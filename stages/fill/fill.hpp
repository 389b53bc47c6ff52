// The one way to sweep: the distances from every vertex to the portals of its ancestors, found on
// X * B(X) from the root down (Lemma 7).
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <variant>

#include "stages/plan/scale_plan.hpp"

namespace keyportal::stages {

/// The nodes whose rows are wanted. A sweep also passes their ancestors, and no other node.
struct NodeSet {
  /// Rising indexes. Without a list, the set has every node.
  std::optional<std::span<const std::uint32_t>> listed{};

  [[nodiscard]] bool has(std::uint32_t node) const {
    return !listed || std::binary_search(listed->begin(), listed->end(), node);
  }
  /// Nodes are in preorder, so those below one follow it.
  [[nodiscard]] bool has_any_within(const Shape& shape, std::uint32_t node) const {
    if (!listed) return true;
    const auto next = std::lower_bound(listed->begin(), listed->end(), node);
    const index::NodeKey key = shape.node(node).key;
    return next != listed->end() && index::common_ancestor(shape.node(*next).key, key) == key;
  }
};

inline constexpr NodeSet every_node;

/// One node's result, valid while the destination has it.
struct SweptNode {
  std::uint32_t index;
  /// A row for each separator vertex, with a block of lanes for each of `blocks`.
  std::variant<Rows<float>, Rows<double>> rows;
  /// Rising. A dense scale has all, and a sparse one at least those within reach of a row.
  std::span<const std::uint16_t> blocks;
  Executor& executor;
};

/// A place to write. It is called once for each node, and each task has a copy of its own.
using Destination = std::function<void(const SweptNode&)>;

/// By dense (min, +) products. Every distance is the true one, up to rounding.
void fill(const Products& products, const ScalePlan& plan, const NodeSet& nodes,
          Destination destination, Executor& executor);

/// A node at which a sweep starts, for some of its ancestors' blocks.
struct SweepStart {
  std::uint32_t index;
  /// Rising.
  std::span<std::uint16_t> blocks;
  /// A row for each boundary vertex, with these blocks.
  std::variant<Rows<float>, Rows<double>> boundary;
  /// Whether the portals in and below the node are swept too. If the first of these shares a block
  /// with an ancestor's, that block is listed just where this is true.
  bool own_portals = false;
  /// Asked about each further node once its parent is written. The sweep leaves out a node that it
  /// refuses, with all below that.
  std::function<bool(std::uint32_t)> admits{};
};

/// By products, in and below one node.
void fill_from(const SweepStart& start, const Products& products, const ScalePlan& plan,
               Destination destination, Executor& executor);

/// By Dijkstra searches. A distance within reach is at most twice the radius too long, and exact
/// where a shortest path stays inside the portal's node.
void fill(const Searches& searches, const ScalePlan& plan, const NodeSet& nodes,
          Destination destination, Executor& executor);

}  // namespace keyportal::stages
