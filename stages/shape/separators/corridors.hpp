// Where in a piece to look for a minimum cut.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "stages/shape/separators/axes.hpp"
#include "stages/support/executor.hpp"
#include "stages/support/network.hpp"

namespace keyportal::stages {

/// In one axis, the vertices up to `low` are sources and those from `high` on are sinks.
struct Corridor {
  std::size_t axis = 0;
  float low = 0;
  float high = 0;
};

/// A piece's vertices as they lie along its axes.
class Projection {
 public:
  Projection(const Network& piece, Buffer<Heights> heights, Executor& executor);

  [[nodiscard]] std::span<const Heights> heights() const { return heights_; }
  /// For each vertex, the greatest height among it and its neighbours.
  [[nodiscard]] std::span<const Heights> highest() const { return highest_; }

  /// About the share `from` of the vertices lie below it, and the share `to` below its far side.
  [[nodiscard]] Corridor corridor(std::size_t axis, double from, double to) const;
  /// The axes, from the one in which the piece is longest.
  [[nodiscard]] std::array<std::size_t, axis_count> longest_first() const;

  struct StraightCut {
    /// Of the straight cut, as Cut::cost reckons up to a factor.
    double cost;
    Corridor corridor;
  };
  /// For each axis, a narrow corridor around the cheapest straight cut.
  [[nodiscard]] std::array<StraightCut, axis_count> straight_cuts(Executor& executor) const;

 private:
  /// Where straight cuts are tried.
  static constexpr std::size_t places = 16;
  using Counts [[gnu::vector_size(sizeof(Heights))]] = std::int32_t;
  using Levels = std::array<Heights, places>;
  using Crossings = std::array<Counts, places>;

  [[nodiscard]] Crossings count_crossings(const Levels& levels, Executor& executor) const;
  [[nodiscard]] float quantile(std::size_t axis, double share) const;

  Buffer<Heights> heights_;
  Buffer<Heights> highest_;
  /// A sample of the heights, sorted in each axis.
  std::vector<Heights> sample_;
};

}  // namespace keyportal::stages
