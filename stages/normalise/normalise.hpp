// From the user's graph to the network that the stages walk.
#pragma once

#include <keyportal/graph.hpp>
#include <span>

#include "stages/executor.hpp"
#include "stages/network/network.hpp"

namespace keyportal::stages {

/// Kept, closed edges are arcs of infinite length: a subdivision then survives their reopening.
enum class ClosedEdges : std::uint8_t { keep, drop };

Network normalise(const Graph& graph, ClosedEdges closed, Executor& executor);

/// `edges` holds each edge once, with u < v, sorted.
Network network_of(std::uint32_t vertices, std::span<const Edge> edges, Executor& executor);

/// The finite lengths other than zero; both are 1 where there are none.
struct LengthRange {
  double shortest = 1;
  double longest = 1;
};

LengthRange length_range(const Network& network, Executor& executor);

}  // namespace keyportal::stages
