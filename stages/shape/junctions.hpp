// Which vertices keep their rows once trees are peeled off and chains are bridged.
#pragma once

#include <cstdint>

#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// For each vertex, 1 if it is a junction. The others fall into connected twigs of up to
/// index::most_twig_vertices, each a tree with one or two edges to junctions.
/// Empty where so few vertices lie in trees and chains that all may as well be junctions.
Buffer<std::uint8_t> find_junctions(const Network& network, Executor& executor);

}  // namespace keyportal::stages
