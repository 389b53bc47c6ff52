// A drawing of the network in the plane, as the order of the arcs around each vertex.
//
// Coordinates give one wherever few edges cross, and those edges are set aside. Otherwise Boyer and
// Myrvold's algorithm finds one if the network is planar. Nothing that is proved rests on the
// embedding: a poor one, or none, only makes for other separators.
#pragma once

#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// The network with the arcs around each vertex sorted and `aside` filled in, or else as it was.
Network embed(Network network, Executor& executor);

}  // namespace keyportal::stages
