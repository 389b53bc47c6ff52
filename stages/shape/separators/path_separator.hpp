// A separator made of two root paths of a shortest-path tree (Lemma 1).
#pragma once

#include "stages/shape/separators/cut.hpp"
#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// The piece is connected and embedded. Finds none where no two root paths split it evenly.
Cut path_separator(const Network& piece, Executor& executor);

}  // namespace keyportal::stages
