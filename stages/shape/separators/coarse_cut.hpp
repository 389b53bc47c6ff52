// A small cut of a large piece, found among its clumps and then refined among their members.
#pragma once

#include "stages/shape/separators/clumps.hpp"

namespace keyportal::stages {

/// Not balanced where it finds none that a planar piece of this size might need.
ClumpCut coarse_cut(const CoarsePiece& piece, const Clumps& clumps, Executor& executor);

}  // namespace keyportal::stages
