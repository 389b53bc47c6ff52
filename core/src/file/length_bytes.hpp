// How much of a source section its graph's lengths take, without encoding it. Nothing else in the
// section changes with them, so this gives the size of an oracle's file after an update.
#pragma once

#include <keyportal/graph.hpp>
#include <span>
#include <vector>

#include "core/src/parallel/loops.hpp"

namespace keyportal::file {

class LengthBytes {
 public:
  LengthBytes(const Graph& graph, Loops& loops);

  /// `graph` has new lengths at these places of its edges.
  void update(const Graph& graph, std::span<const std::uint32_t> changed);

  [[nodiscard]] std::uint64_t total() const { return total_; }

 private:
  /// The edges, or the arcs that go in one direction.
  struct Column {
    /// Of the arcs among the graph's; empty for edges.
    Buffer<std::uint32_t> places;
    std::size_t size = 0;
    std::vector<std::uint16_t> of_block{};
    std::vector<std::uint32_t> of_piece{};

    [[nodiscard]] std::uint16_t measure(const Graph& graph, std::size_t block) const;
  };

  void set(Column& column, std::size_t block, std::uint16_t bytes);

  std::vector<Column> columns_;
  std::uint64_t total_ = 0;
};

}  // namespace keyportal::file
