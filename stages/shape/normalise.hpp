// From the user's graph to the network that the stages walk.
#pragma once

#include <keyportal/graph.hpp>
#include <span>

#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// The graph without its lengths and directions. Closed edges are in it, so a subdivision of the
/// skeleton survives their reopening.
Network skeleton(const Graph& graph, Executor& executor);

/// The graph with its lengths and cells, and without its closed edges.
Network open_network(const Graph& graph, Executor& executor);

/// `edges` holds each edge once, with u < v, sorted.
Network network_of(std::uint32_t vertices, std::span<const Edge> edges, Executor& executor);

}  // namespace keyportal::stages
