// The bytes of a matrix file, piece by piece.
#pragma once

#include <cstdint>
#include <keyportal/matrix.hpp>

#include "pipeline/matrix/sides.hpp"

namespace keyportal::matrix {

/// All that comes before the first cell's row.
std::string encode_head(const Request& request, MatrixFormat format);

/// A run of cells, counted row by row from `first`. It may begin and end within a row.
std::string encode_cells(const Request& request, MatrixFormat format, std::uint64_t first,
                         std::span<const double> cells);

/// All that comes after the last cell.
std::string encode_end(MatrixFormat format);

}  // namespace keyportal::matrix
