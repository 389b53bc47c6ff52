// Dijkstra's algorithm in parallel, by the cells of cells.hpp.
#pragma once

#include "stages/support/cells.hpp"
#include "stages/support/search.hpp"

namespace keyportal::stages {

template <class Length>
class CellSearch {
 public:
  /// Each span has an item for each vertex. Without `cell` all lie in one, and `parents` may be
  /// empty too. It lowers no distance to more than `bound`.
  CellSearch(std::span<const std::uint32_t> cell, std::span<Length> distances,
             std::span<std::uint32_t> parents, Length bound, Loops& loops)
      : cell_(cell),
        distances_(distances),
        parents_(parents),
        bound_(bound),
        cells_(cell.empty()
                   ? 1
                   : 1 + cell[arg_max(loops, cell.size(), [&](auto v) { return cell[v]; })]),
        wave_(cells_.size()) {}

  void offer(std::uint32_t vertex, Length distance, std::uint32_t parent = none) {
    if (!(distance < distances_[vertex] && distance <= bound_)) return;
    distances_[vertex] = distance;
    if (!parents_.empty()) parents_[vertex] = parent;
    cells_[cell_of(vertex)].lowered.push_back(vertex);
    wave_.wake(cell_of(vertex), distance);
  }

  /// arcs(vertex, visit) calls visit(head, length) for each of the vertex's arcs.
  template <class Arcs>
  void run(const Arcs& arcs, Executor& executor) && {
    const auto hand_over = [&](std::uint32_t cell) {
      for (const Offer& one : cells_[cell].for_others) offer(one.vertex, one.distance, one.parent);
    };
    if (wave_.run(
            executor, [&](auto cell, Executor& inner) { search(cell, arcs, inner); }, hand_over))
      return;
    // One cell settles each vertex only once more.
    cell_ = {};
    for (const Cell& cell : std::span(cells_).subspan(1))
      std::ranges::copy(cell.lowered, std::back_inserter(cells_[0].lowered));
    search(0, arcs, executor);
  }

 private:
  struct Offer {
    Length distance;
    std::uint32_t vertex;
    std::uint32_t parent;
  };
  struct alignas(cache_line) Cell {
    /// Vertices whose distances were lowered from outside.
    std::vector<std::uint32_t> lowered;
    std::vector<Offer> for_others;
  };

  [[nodiscard]] std::uint32_t cell_of(std::uint32_t v) const {
    return cell_.empty() ? 0 : cell_[v];
  }

  template <class Arcs>
  void search(std::uint32_t number, const Arcs& arcs, Executor& executor) {
    Cell& cell = cells_[number];
    Dijkstra<Length> search(distances_.data(), bound_);
    std::ranges::sort(cell.lowered);
    cell.lowered.erase(std::unique(cell.lowered.begin(), cell.lowered.end()), cell.lowered.end());
    for (const std::uint32_t v : cell.lowered) search.resume(v);
    cell.lowered.clear();
    cell.for_others.clear();
    std::uint32_t settled = 0;
    search.run([&](std::uint32_t v, const auto& relax) {
      if (++settled % pass_grain == 0) executor.advance(0);
      arcs(v, [&](std::uint32_t head, Length length) {
        if (cell_of(head) != number) {
          cell.for_others.push_back({distances_[v] + length, head, v});
        } else if (relax(head, length) && !parents_.empty()) {
          parents_[head] = v;
        }
      });
      return true;
    });
  }

  std::span<const std::uint32_t> cell_;
  std::span<Length> distances_;
  std::span<std::uint32_t> parents_;
  Length bound_;
  std::vector<Cell> cells_;
  Wave wave_;
};

}  // namespace keyportal::stages
