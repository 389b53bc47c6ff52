// How one search runs in parallel.
//
// A large network is split into cells: compact sets of about 500 vertices. A search goes in
// rounds. In each, some cells search their own vertices at once, and what they find for their
// neighbours is handed over afterwards, which wakes those. It ends when no distance falls any more.
// So each distance is the least rounded sum over all paths, just as Dijkstra's algorithm finds it.
#pragma once

#include <cmath>
#include <vector>

#include "stages/support/loops.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// A smaller search has too few cells to gain by them.
inline constexpr std::uint32_t fewest_vertices_in_cells = 1 << 14;

/// Network::cell. It is empty for a small network, and where many arcs would leave their cells.
Buffer<std::uint32_t> find_cells(const Network& network, Executor& executor);

/// The cells that are awake.
class Wave {
 public:
  explicit Wave(std::size_t cells) : nearest_(cells, HUGE_VAL) {}

  /// A vertex of the cell has got this distance, which is finite.
  void wake(std::uint32_t cell, double distance) {
    if (nearest_[cell] == HUGE_VAL) awake_.push_back(cell);
    nearest_[cell] = std::min(nearest_[cell], distance);
  }

  /// Calls search(cell, executor) for the cells of a round at once, and then hand_over(cell) for
  /// each in turn. Returns false if it gives up, because cells are woken again and again.
  template <class Search, class HandOver>
  bool run(Executor& executor, const Search& search, const HandOver& hand_over) {
    constexpr std::size_t most_rounds_a_cell = 32;
    for (std::size_t searches = 0; !awake_.empty();) {
      const std::vector<std::uint32_t> round = take_round();
      if ((searches += round.size()) > most_rounds_a_cell * nearest_.size()) return false;
      for_items(executor, true, round.size(),
                [&](std::size_t i, Executor& inner) { search(round[i], inner); });
      for (const std::uint32_t cell : round) hand_over(cell);
    }
    return true;
  }

 private:
  std::vector<std::uint32_t> take_round();

  std::vector<double> nearest_;
  std::vector<std::uint32_t> awake_;
};

}  // namespace keyportal::stages
