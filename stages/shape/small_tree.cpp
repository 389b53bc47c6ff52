#include "stages/shape/small_tree.hpp"

#include <algorithm>
#include <bit>

namespace keyportal::stages {

SmallTree::SmallTree(const Network& network, std::span<const std::uint8_t> is_junction,
                     std::uint32_t exit, std::uint32_t arc)
    : exits_{exit, none} {
  vertex_[0] = network.head[arc];
  edge_[0] = network.edge[arc];
  neighbours_[0] = 0;
  for (std::uint32_t i = 0; i < size_; ++i) {
    for (arc = network.first[vertex_[i]]; arc < network.first[vertex_[i] + 1]; ++arc) {
      if (network.edge[arc] == (edge_[i] ^ 1)) continue;
      if (is_junction[network.head[arc]] != 0) {
        exits_[1] = network.head[arc];
        far_end_ = i;
        far_edge_ = network.edge[arc];
        continue;
      }
      vertex_[size_] = network.head[arc];
      edge_[size_] = network.edge[arc];
      neighbours_[size_] = 1U << i;
      neighbours_[i] |= 1U << size_++;
    }
  }
}

void SmallTree::decompose() {
  for (std::uint32_t i = 0; i < size_; ++i) subtree_[i] = 1U << i;
  for (std::uint32_t i = size_ - 1; i > 0; --i) {
    subtree_[std::countr_zero(neighbours_[i])] |= subtree_[i];
  }
  split(subtree_[0], 0);
}

void SmallTree::split(Set part, Set centroids_above) {
  // The deepest vertex whose subtree has more than half of the part.
  std::uint32_t centroid = std::bit_width(part) - 1;
  if (!std::has_single_bit(part)) {
    const int half = std::popcount(part) / 2;
    for (Set rest = part; std::popcount(subtree_[centroid] & part) <= half;) {
      rest ^= 1U << centroid;
      centroid = std::bit_width(rest) - 1;
    }
  }
  number_[centroid] = numbered_;
  part_[centroid] = part;
  centroids_[centroid] = centroids_above | 1U << numbered_++;
  if (std::has_single_bit(part)) {
    stride_ = std::max(stride_, exit_count() + std::popcount(centroids_above));
  }
  for (Set next = neighbours_[centroid] & part; next != 0; next &= next - 1) {
    const std::uint32_t neighbour = std::countr_zero(next);
    split(part & (neighbour > centroid ? subtree_[neighbour] : ~subtree_[centroid]),
          centroids_[centroid]);
  }
}

index::TwigVertex SmallTree::record(std::size_t vertex, std::uint32_t first_entry) const {
  return {first_entry,
          (2 * stride_ + exit_count() - 1) << index::most_twig_vertices | centroids_[vertex]};
}

void SmallTree::spread(std::uint32_t from, std::uint8_t entry, Set part, std::uint32_t column,
                       std::vector<TwigStep>& steps) const {
  for (Set next = neighbours_[from] & part; next != 0; next &= next - 1) {
    const std::uint32_t to = std::countr_zero(next);
    steps.push_back({to > from ? edge_[to] : edge_[from] ^ 1, entry, entry_of(to, column)});
    spread(to, entry_of(to, column), part & ~(1U << from), column, steps);
  }
}

Twig SmallTree::add_steps(std::uint32_t first_entry, std::vector<TwigStep>& steps) const {
  const Twig twig{first_entry, static_cast<std::uint32_t>(steps.size()), far_edge_,
                  entry_of(far_end_, 0), static_cast<std::uint8_t>(size_)};
  for (std::uint32_t exit = 0; exit < exit_count(); ++exit) {
    const std::uint32_t end = exit == 0 ? 0 : far_end_;
    steps.push_back({exit == 0 ? edge_[0] : far_edge_ ^ 1, TwigStep::start, entry_of(end, exit)});
    spread(end, entry_of(end, exit), subtree_[0], exit, steps);
  }
  for (std::uint32_t i = 0; i < size_; ++i) {
    if (std::has_single_bit(part_[i])) continue;
    spread(i, TwigStep::start, part_[i], exit_count() + std::popcount(centroids_[i]) - 1, steps);
  }
  return twig;
}

}  // namespace keyportal::stages
