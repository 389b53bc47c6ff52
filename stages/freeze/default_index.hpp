// Writes the index of the default method: one set of labels, and perhaps twigs, a table of
// centres and key lines. Rows that are only planned are swept here, into their final place.
#pragma once

#include <optional>
#include <vector>

#include "stages/classes/key_lines.hpp"
#include "stages/fill/centre_table.hpp"
#include "stages/freeze/freeze.hpp"
#include "stages/plan/default_scales.hpp"

namespace keyportal::stages {

/// `rows` are those of plan_rows. `key_lines` has an item for each scale, unless it is empty.
Oracle freeze_default(const Graph& graph, const Recipe& recipe, const Shape& shape,
                      const Customisation& customisation, const DefaultScales& scales,
                      const std::vector<ScaleRows>& rows, const std::vector<KeyLines>& key_lines,
                      const std::optional<CentreTable>& table, Executor& executor);

}  // namespace keyportal::stages
