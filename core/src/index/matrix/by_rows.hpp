// A tile with few sources: each reads its row of the table of centres, and leaves the pairs that
// stay open to the labels as a batch.
#pragma once

#include <functional>

#include "core/src/index/batch.hpp"
#include "core/src/index/centre_table.hpp"
#include "core/src/index/index.hpp"

namespace keyportal::index {

/// With fewer targets, the table is read as quickly by pairs.
inline constexpr std::size_t fewest_for_rows = 256;

/// The table must not be empty.
void matrix_by_rows(const CentreTable& table, const std::function<void(const Batch&)>& ask_labels,
                    const MatrixTile& tile);

}  // namespace keyportal::index
