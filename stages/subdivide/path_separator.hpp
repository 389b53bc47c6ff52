// A separator made of two root paths of a shortest-path tree (Lemma 1).
#pragma once

#include "stages/network/network.hpp"
#include "stages/subdivide/cut.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::stages {

/// The piece is connected and embedded. Finds none where no two root paths split it evenly.
Cut path_separator(const Network& piece, Executor& executor);

}  // namespace keyportal::stages
