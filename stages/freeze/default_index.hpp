// Writes the index of the default method: one set of labels, and perhaps a table of centres.
#pragma once

#include <optional>
#include <vector>

#include "stages/centres/centre_table.hpp"
#include "stages/freeze/freeze.hpp"
#include "stages/scales/default_scales.hpp"
#include "stages/sweep/scale_rows.hpp"

namespace keyportal::stages {

/// `rows` has an item for each of the scales.
Oracle freeze_default(const Graph& graph, const Recipe& recipe, const Shape& shape,
                      const DefaultScales& scales, const std::vector<ScaleRows>& rows,
                      const std::optional<CentreTable>& table, Executor& executor);

}  // namespace keyportal::stages
