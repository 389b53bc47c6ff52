// Fills the index of the default method, as its plan says.
#pragma once

#include "stages/fill/early_save.hpp"
#include "stages/fill/index_image.hpp"
#include "stages/fill/stored_rows.hpp"
#include "stages/plan/plan.hpp"

namespace keyportal::stages {

/// Of a row on the separator of `node`, in a section that has been filled.
RowPlace place_of_row(const Shape& shape, const Plan& plan, std::size_t scale, Direction direction,
                      std::uint32_t node, std::uint32_t position, std::span<std::byte> section);

/// Sweeps the rows of some nodes, in all scales and directions at once, straight into their places.
void fill_rows(const Shape& shape, const Customisation& customisation, const Plan& plan,
               const NodeSet& nodes, std::span<std::byte> section, Executor& executor,
               EarlySave* saving = nullptr);

/// All but the key lines. It first frees the distances inside the nodes, to make room. With a
/// `file`, it saves most of the rows there meanwhile.
IndexImage fill_index(const Shape& shape, Customisation&& customisation, const Plan& plan,
                      file::ContainerWriter* file, Executor& executor);

}  // namespace keyportal::stages
