// A rectangle of cells, some of which are vertices, and its triangulation.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>
#include <vector>

#include "core/src/graph/id_table.hpp"

namespace keyportal {

/// Cells are numbered row by row. The id of a vertex is that of its cell: row * columns + column.
/// In a grid that `wraps`, the first column follows the last.
class Grid {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  template <class IsVertex>
  Grid(std::uint64_t columns, std::uint64_t cells, const IsVertex& is_vertex, Loops& loops,
       bool wraps = false)
      : columns_(columns), wraps_(wraps), vertex_of_cell_(cells) {
    place_in_order(
        loops, cells, [&](std::size_t cell) { return is_vertex(cell) ? 1 : 0; },
        [&](std::size_t vertices) { ids_.resize(vertices); },
        [&](std::size_t cell, std::size_t vertex) {
          vertex_of_cell_[cell] = is_vertex(cell) ? vertex : none;
          if (is_vertex(cell)) ids_[vertex] = cell;
        });
  }

  [[nodiscard]] std::uint32_t cell_of(std::uint32_t vertex) const { return ids_[vertex]; }
  [[nodiscard]] std::uint64_t cell_count() const { return vertex_of_cell_.size(); }
  [[nodiscard]] std::uint32_t vertex_count() const { return ids_.size(); }
  [[nodiscard]] std::int64_t row_of(std::uint32_t vertex) const { return ids_[vertex] / columns_; }
  [[nodiscard]] std::int64_t column_of(std::uint32_t vertex) const {
    return ids_[vertex] % columns_;
  }

  [[nodiscard]] VertexIds ids(Loops& loops) const {
    if (vertex_count() == cell_count()) return VertexIds::range(vertex_count());
    auto numbers = plain_vector<std::int64_t>(loops, ids_.size());
    copy_all(loops, ids_, numbers.data());
    return IdsAccess::integers(std::move(numbers), loops);
  }

  /// The first `dimensions` values of point(vertex), for each vertex.
  template <class PointOf>
  [[nodiscard]] std::vector<double> coordinates(std::size_t dimensions, const PointOf& point,
                                                Loops& loops) const {
    auto values = plain_vector<double>(loops, dimensions * vertex_count());
    for_all(loops, vertex_count(), [&](std::uint32_t vertex) {
      std::copy_n(point(vertex).begin(), dimensions, &values[vertex * dimensions]);
    });
    return values;
  }

  /// The vertices beside and below one vertex, or `none`.
  struct Neighbours {
    std::uint32_t left, right, below_left, below, below_right;
  };

  [[nodiscard]] Neighbours neighbours(std::uint32_t vertex) const {
    const std::int64_t column = column_of(vertex);
    const auto at = [&](std::int64_t down, std::int64_t across) {
      if (column + across < 0 || column + across == columns_) {
        if (!wraps_) return none;
        across -= across * columns_;
      }
      const std::uint64_t cell = ids_[vertex] + down * columns_ + across;
      return cell < cell_count() ? vertex_of_cell_[cell] : none;
    };
    return {at(0, -1), at(0, 1), at(1, -1), at(1, 0), at(1, 1)};
  }

 private:
  std::int64_t columns_;
  bool wraps_;
  Buffer<std::uint32_t> vertex_of_cell_;
  Buffer<std::uint32_t> ids_;
};

/// Joins neighbours in rows and columns. A square of four vertices gets its shorter diagonal, and
/// a square of three the diagonal that closes their triangle. The result is planar. These are the
/// edges that belong to the vertices from `begin` to `end`.
template <class Length, class AddEdge>
void triangulate(const Grid& grid, std::uint32_t begin, std::uint32_t end, const Length& length,
                 const AddEdge& add_edge) {
  constexpr std::uint32_t none = Grid::none;
  const auto join = [&](std::uint32_t u, std::uint32_t v) {
    if (u != none && v != none) add_edge(u, v, length(u, v));
  };
  for (std::uint32_t vertex = begin; vertex < end; ++vertex) {
    const auto [left, right, below_left, below, below_right] = grid.neighbours(vertex);
    join(vertex, right);
    join(vertex, below);
    if (left == none && below != none) join(vertex, below_left);
    if (right == none && below == none) continue;
    const bool can_rise = right != none && below != none;
    const bool falls =
        below_right != none && (!can_rise || length(vertex, below_right) < length(right, below));
    falls ? join(vertex, below_right) : join(right, below);
  }
}

}  // namespace keyportal
