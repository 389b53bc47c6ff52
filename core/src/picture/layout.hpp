// Where each vertex goes, before the picture has a size.
#pragma once

#include <keyportal/oracle.hpp>
#include <optional>
#include <vector>

#include "core/src/picture/scene.hpp"

namespace keyportal::picture {

/// By vertex, with y downwards. A vertex without a place is not drawn.
using Layout = std::vector<std::optional<Place>>;

/// From the coordinates, or else from distances within the component of `member`. On the globe,
/// the unit of x is a degree.
Layout lay_out(const Oracle& oracle, Vertex member);

}  // namespace keyportal::picture
