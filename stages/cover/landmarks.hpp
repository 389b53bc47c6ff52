// The rough oracle: each vertex's distances from four landmarks of its component. By the triangle
// inequality no pair is nearer than their difference, and with landmarks at the far ends of a
// planar graph few pairs are much further.
#pragma once

#include <cstdint>

#include "core/src/index/records/covers.hpp"
#include "stages/support/partition.hpp"

namespace keyportal::stages {

/// The first landmark of each component, which is all that the scales wait for.
struct FarEnd {
  /// For each vertex.
  Buffer<double> distances;
  /// The diameter is from this to twice this.
  double eccentricity = 0;
};

FarEnd find_far_end(const Network& network, const Partition& components, Executor& executor);

struct Landmarks {
  /// For each vertex, rounded down.
  Buffer<index::LandmarkDistances> distances;
  double unit = 0;

  /// Two vertices whose distances from one landmark differ by this much are further apart than
  /// `distance`.
  [[nodiscard]] std::uint32_t difference_beyond(double distance) const;
};

Landmarks find_landmarks(const Network& network, const Partition& components, const FarEnd& first,
                         Executor& executor);

}  // namespace keyportal::stages
