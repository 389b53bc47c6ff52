// Fills the index of the default method, as its plan says.
#pragma once

#include "stages/fill/fill.hpp"
#include "stages/fill/index_image.hpp"
#include "stages/plan/plan.hpp"

namespace keyportal::stages {

/// Sweeps the rows of some nodes, in all scales and directions at once, straight into their places.
void fill_rows(const Shape& shape, const Customisation& customisation, const Plan& plan,
               const NodeSet& nodes, std::span<std::byte> section, Executor& executor);

/// All but the key lines. It first frees the distances inside the nodes, to make room.
IndexImage fill_index(const Shape& shape, Customisation&& customisation, const Plan& plan,
                      Executor& executor);

}  // namespace keyportal::stages
