// Lines in Well-Known Text, such as "LINESTRING (0 0, 1 1)".
#pragma once

#include <string_view>
#include <vector>

namespace keyportal::read {

/// x and y of each point, without any heights. A MULTILINESTRING may have one part. Empty for any
/// other text.
std::vector<double> line_of_wkt(std::string_view text);

}  // namespace keyportal::read
