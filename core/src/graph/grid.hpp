// A rectangle of cells, some of which are vertices, and its triangulation.
#pragma once

#include <cstdint>
#include <keyportal/graph.hpp>
#include <vector>

namespace keyportal {

/// Cells are added row by row. The id of a vertex is row * columns + column.
class Grid {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  explicit Grid(std::uint64_t columns) : columns_(columns) {}

  void add_cell(bool is_vertex) {
    if (is_vertex) ids_.push_back(static_cast<std::int64_t>(vertex_of_cell_.size()));
    vertex_of_cell_.push_back(is_vertex ? static_cast<std::uint32_t>(ids_.size() - 1) : none);
  }

  [[nodiscard]] std::uint64_t cell_count() const { return vertex_of_cell_.size(); }
  [[nodiscard]] std::uint32_t vertex_count() const { return ids_.size(); }
  [[nodiscard]] std::int64_t row_of(std::uint32_t vertex) const { return ids_[vertex] / columns_; }
  [[nodiscard]] std::int64_t column_of(std::uint32_t vertex) const {
    return ids_[vertex] % columns_;
  }

  [[nodiscard]] VertexIds ids() const {
    const bool full = vertex_count() == cell_count();
    return full ? VertexIds::range(vertex_count()) : VertexIds::integers(ids_);
  }

  /// The vertices beside and below one vertex, or `none`.
  struct Neighbours {
    std::uint32_t left, right, below_left, below, below_right;
  };

  [[nodiscard]] Neighbours neighbours(std::uint32_t vertex) const {
    const std::int64_t column = column_of(vertex);
    const auto at = [&](std::int64_t down, std::int64_t across) {
      const std::uint64_t cell = ids_[vertex] + down * columns_ + across;
      const bool inside = column + across >= 0 && column + across < columns_ && cell < cell_count();
      return inside ? vertex_of_cell_[cell] : none;
    };
    return {at(0, -1), at(0, 1), at(1, -1), at(1, 0), at(1, 1)};
  }

 private:
  std::int64_t columns_;
  std::vector<std::uint32_t> vertex_of_cell_;
  std::vector<std::int64_t> ids_;
};

/// Joins neighbours in rows and columns. A square of four vertices gets its shorter diagonal, and
/// a square of three the diagonal that closes their triangle. The result is planar.
template <class Length, class AddEdge>
void triangulate(const Grid& grid, const Length& length, const AddEdge& add_edge) {
  constexpr std::uint32_t none = Grid::none;
  const auto join = [&](std::uint32_t u, std::uint32_t v) {
    if (u != none && v != none) add_edge(u, v, length(u, v));
  };
  for (std::uint32_t vertex = 0; vertex < grid.vertex_count(); ++vertex) {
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
