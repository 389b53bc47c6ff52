// Chooses a scale's portals and sizes its rows before it is swept, so that the sweep can write each
// row once, into its final place.
#pragma once

#include <memory>

#include "stages/fill/scale_rows.hpp"
#include "stages/plan/default_scales.hpp"

namespace keyportal::stages {

/// The rows of each scale, still to be streamed while the shape lives. Only a scale with key lines,
/// which are made from its rows, is swept at once. A directed graph has all forward scales, and
/// then all backward ones.
std::vector<ScaleRows> plan_rows(const Shape& shape,
                                 const std::shared_ptr<const Customisation>& customisation,
                                 const DefaultScales& scales, Executor& executor);

}  // namespace keyportal::stages
