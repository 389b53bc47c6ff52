// The product of a matrix of Units with its own transpose, where most terms cannot be the least.
#pragma once

#include <cstddef>

#include "stages/support/kernels/matrix.hpp"

namespace keyportal::stages {

/// Lowers out[i][j] to the least of left[k][i] + right[k][j] over k < inner, as min_plus would.
/// It pays where the columns of each side are vertices near each other, and the rows a long
/// separator. `rows` and `columns` are whole pairs of blocks.
struct SiftedProduct {
  Rows<Units> out;
  Rows<Units> left;
  Rows<Units> right;
  std::size_t rows;
  std::size_t inner;
  std::size_t columns;
};

void sifted_min_plus(const SiftedProduct& product, Scratch& scratch);

}  // namespace keyportal::stages
