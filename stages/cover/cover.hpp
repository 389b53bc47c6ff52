// A sparse neighbourhood cover (Lemma 4).
#pragma once

#include <cstdint>
#include <vector>

#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// No two vertices of a cluster are further apart than this many radii, less one.
inline constexpr double widest_cluster = 36;

/// A connected subgraph.
struct Cluster {
  Network network;
  /// Its vertices' numbers in the covered network, rising.
  Buffer<std::uint32_t> vertices;
  /// Whether this is the vertex's home: it then holds every path from it of up to the radius.
  Buffer<std::uint8_t> home;
  /// Between half its diameter and its diameter.
  double eccentricity = 0;
};

/// Each vertex with an edge has one home. No edge is longer than `radius`, which may be infinite.
std::vector<Cluster> cover(const Network& network, double radius, Executor& executor);

}  // namespace keyportal::stages
