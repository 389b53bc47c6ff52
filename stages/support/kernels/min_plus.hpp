// The kernel of every sweep: many portals at once, in vector lanes.
//
// Each result is the least of the same rounded sums in whatever order they are taken, so it is the
// same to the bit for any instruction set and any number of threads.
#pragma once

#include <cstddef>

#include "stages/support/executor.hpp"
#include "stages/support/kernels/matrix.hpp"

namespace keyportal::stages {

/// A matrix that is read one number at a time, as it is or transposed.
template <class Lane>
struct Scalars {
  const Lane* data;
  std::size_t row_step;
  std::size_t column_step;

  static Scalars of(Rows<Lane> rows) { return {rows.data, rows.stride, 1}; }
  static Scalars transposed(Rows<Lane> rows) { return {rows.data, 1, rows.stride}; }
};

/// out[i][j] = the least of left[i][k] + right[k][j], and of its old value unless `overwrite`.
/// `columns` is a multiple of a block, and `out` overlaps neither operand.
template <class Lane>
struct Product {
  Rows<Lane> out;
  Scalars<Lane> left;
  Rows<Lane> right;
  std::size_t rows;
  std::size_t inner;
  std::size_t columns;
  bool overwrite = false;
};

/// Large products run as parallel tasks.
template <class Lane>
void min_plus(const Product<Lane>& product, Executor& executor);

/// The same for a small product whose right operand has the row k at rows_of_right[k].
template <class Lane>
void min_plus(const Product<Lane>& product, const Lane* const* rows_of_right);

/// Lowers out[i][j] to the least of rows[k][i] + rows[k][j] over k < inner, for i, j < size. `out`
/// is symmetric, so a large one takes half the sums.
template <class Lane>
void lower_by_square(Rows<Lane> out, Rows<Lane> rows, std::size_t size, std::size_t inner,
                     bool overwrite, Executor& executor);

/// `columns` is a multiple of a block.
template <class Lane>
void copy_rows(Rows<Lane> from, std::size_t rows, std::size_t columns, Rows<Lane> to);

/// A large matrix is closed this many pivots at a time, so that most of the work is in products.
inline constexpr std::size_t pivots_a_panel = 32;

/// Floyd and Warshall's algorithm on `count` whole rows, where row i is the vertex of column
/// `first_column` + i: afterwards paths may pass through any of these vertices.
template <class Lane>
void close_rows(Rows<Lane> rows, std::size_t count, std::size_t first_column, Executor& executor);

}  // namespace keyportal::stages
