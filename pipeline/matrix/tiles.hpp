// Rows of a matrix are computed in tiles, in parallel.
#pragma once

#include "core/src/questions/site_answers.hpp"
#include "pipeline/matrix/in_order.hpp"
#include "pipeline/matrix/sides.hpp"

namespace keyportal::matrix {

/// Gets the cells that are done so far.
using Report = std::function<void(std::uint64_t)>;

/// Starting threads would cost more than computing this many does.
inline constexpr std::uint64_t cells_per_run = 16384;

/// Fills `out`, which has no gaps, with so many rows from `first_row` on.
void fill_rows(const Request& request, std::size_t first_row, std::size_t rows,
               const MatrixRows& out, bool integers, const OrderedWork& work, const Report& report);

}  // namespace keyportal::matrix
