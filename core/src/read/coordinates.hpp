// Positions that come apart from the edges, and are matched to the vertices by id.
#pragma once

#include "core/src/read/draft.hpp"

namespace keyportal::read {

/// From ReadOptions::coordinates, or else from the file that goes with the graph's by name.
void add_coordinates_file(Draft& draft);

/// For positions that do not say what they are: they fit on the globe, are not all whole numbers,
/// and keep well away from (0, 0), as drawings and unit squares do not.
bool look_geographic(const Coordinates& points);

}  // namespace keyportal::read
