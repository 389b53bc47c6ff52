// The default method's table of centres, which answers most far pairs with one read.
//
// A pair of centres has one entry: their distance. A vertex is its offset away from its nearest
// centre, so the entry bounds a pair's distance from both sides, and answers wherever the two
// bounds are within 1 + eps of each other. The paper has no such table.
#pragma once

#include <span>

#include "stages/plan/plan.hpp"

namespace keyportal::stages {

void write_centre_table(const Shape& shape, const Customisation& customisation,
                        const CentrePlan& plan, const index::CentreTableHeader& header,
                        std::span<std::byte> section, Executor& executor);

}  // namespace keyportal::stages
