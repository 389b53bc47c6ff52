// A tile of a matrix from the default index, with each row of the labels decoded once.
#pragma once

#include "core/src/index/centre_table.hpp"
#include "core/src/index/matrix/row_source.hpp"

namespace keyportal::index {

/// With fewer sources or targets, decoding a target's row costs more than it saves.
inline constexpr std::size_t fewest_for_blocks = 12;

/// Where the answers are symmetric and the sources are the targets, it computes half of the cells.
void matrix_by_blocks(const CentreTable& table, const RowSource& rows, const MatrixTile& tile,
                      bool symmetric);

}  // namespace keyportal::index
