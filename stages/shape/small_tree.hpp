// One twig, with sets of its vertices as bits of a word.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "stages/shape/twigs.hpp"

namespace keyportal::stages {

class SmallTree {
 public:
  /// The twig that the junction `exit` has the arc `arc` into.
  SmallTree(const Network& network, std::span<const std::uint8_t> is_junction, std::uint32_t exit,
            std::uint32_t arc);

  /// A chain is found from both of its ends, and this holds for one of them.
  [[nodiscard]] bool from_first_end() const {
    return exits_[1] == none ||
           std::pair(exits_[0], vertex_[0]) < std::pair(exits_[1], vertex_[far_end_]);
  }
  [[nodiscard]] std::span<const std::uint32_t> vertices() const { return {vertex_.data(), size_}; }

  /// As vertices of the graph.
  [[nodiscard]] index::Exits exits() const { return {exits_[0], exits_[exit_count() - 1]}; }

  /// Splits the tree at its centroids.
  void decompose();
  [[nodiscard]] index::TwigVertex record(std::size_t vertex, std::uint32_t first_entry) const;
  [[nodiscard]] std::uint32_t entries() const { return size_ * stride_; }
  /// Appends the steps that compute all entries.
  Twig add_steps(std::uint32_t first_entry, std::vector<TwigStep>& steps) const;

 private:
  using Set = std::uint32_t;
  template <class Item>
  using ForEach = std::array<Item, index::most_twig_vertices>;

  void split(Set part, Set centroids_above);
  /// Fills one column of the entries, for the vertices of `part` that lie beyond `from`.
  void spread(std::uint32_t from, std::uint8_t entry, Set part, std::uint32_t column,
              std::vector<TwigStep>& steps) const;
  [[nodiscard]] std::uint8_t entry_of(std::uint32_t vertex, std::uint32_t column) const {
    return number_[vertex] * stride_ + column;
  }
  [[nodiscard]] std::uint32_t exit_count() const { return exits_[1] == none ? 1 : 2; }

  /// In breadth-first order from the first exit, with the arc that reaches each.
  std::uint32_t size_ = 1;
  ForEach<std::uint32_t> vertex_;
  ForEach<std::uint32_t> edge_;
  ForEach<Set> neighbours_;
  ForEach<Set> subtree_;
  std::array<std::uint32_t, 2> exits_;
  std::uint32_t far_end_ = 0;
  std::uint32_t far_edge_ = none;

  /// Each vertex's turn as a centroid, the part that it splits, and TwigVertex::centroids.
  std::uint32_t numbered_ = 0;
  ForEach<std::uint8_t> number_;
  ForEach<Set> part_;
  ForEach<Set> centroids_;
  std::uint32_t stride_ = 0;
};

}  // namespace keyportal::stages
