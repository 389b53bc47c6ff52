// Vector kernels that move distances between the matrix of a front and that of a child's boundary,
// which is some of its rows and columns.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "stages/support/kernels/matrix.hpp"

namespace keyportal::stages {

/// A square matrix on a front, whose boundary's rows are stored apart from its separator's.
template <class Lane>
struct FrontMatrix {
  /// These rows may end after the boundary's columns, and are then left alone beyond.
  Rows<Lane> boundary;
  Rows<Lane> separator;
  std::size_t boundary_size = 0;

  Lane* operator[](std::size_t place) const {
    return place < boundary_size ? boundary[place] : separator[place - boundary_size];
  }
};

/// Sets every lane of `count` rows to `unreached`.
template <class Lane>
void fill_unreached(Rows<Lane> rows, std::size_t count, Executor& executor);

/// Lowers front[places[i]][places[j]] to part[i][j]. `places` rises.
template <class Lane>
void scatter_lower(Rows<Lane> part, std::span<const std::uint32_t> places,
                   const FrontMatrix<Lane>& front, Executor& executor);

/// Sets part[i][j] to front[places[i]][places[j]], and the rest of these rows to `unreached`.
template <class Lane>
void gather_submatrix(const FrontMatrix<Lane>& front, std::span<const std::uint32_t> places,
                      Rows<Lane> part, Executor& executor);

}  // namespace keyportal::stages
