// Writes the index of Thorup's labels.
#pragma once

#include "stages/fill/connections.hpp"
#include "stages/fill/index_image.hpp"
#include "stages/support/partition.hpp"

namespace keyportal::stages {

/// What a head can count. Rows start on as coarse a boundary as keeps them within it.
inline constexpr std::uint64_t most_row_units = UINT32_MAX;

/// `most_units` must be at least the number of vertices.
IndexImage freeze_connections(const Shape& shape, const Connections& connections,
                              const Partition& components, std::uint64_t most_units,
                              Executor& executor);

}  // namespace keyportal::stages
