// Coordinate systems, by their names, numbers or descriptions.
#pragma once

#include <string_view>

#include "core/src/graph/geometry.hpp"

namespace keyportal::read {

/// Takes an EPSG code in any spelling, Well-Known Text, or a PROJ string. A system that is not
/// known to be projected is longitude and latitude if its positions `fit` the globe, as projected
/// ones hardly ever do.
Surface surface_of_system(std::string_view system, bool fit);

}  // namespace keyportal::read
