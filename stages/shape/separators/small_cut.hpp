// A balanced separator with few vertices, whatever the lengths are.
#pragma once

#include <functional>

#include "stages/shape/separators/cut.hpp"
#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// Always balanced, on any piece of 8 vertices or more. Throws MemoryLimitError as soon as it is
/// plain that the separator would be too large to compute with.
Cut small_cut(const Network& piece, Executor& executor);

/// Whether its flows are small, by its mean degree.
bool like_roads(const Network& piece);
/// Whether any vertex has more neighbours than a separator would have vertices.
bool has_hubs(const Network& piece);

/// Deals the components out to the two sides. Only one that is too large for that is cut, by
/// `cut_connected`; where that finds none, so does this.
Cut cut_by_components(const Network& piece, const std::function<Cut(const Network&)>& cut_connected,
                      Executor& executor);

}  // namespace keyportal::stages
