// A location with the lengths that its edge has now.
//
// A path from a point on an edge either stays on it, or leaves it through one of its two vertices,
// as in index::End.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <keyportal/location.hpp>
#include <vector>

#include "core/src/index/end.hpp"
#include "core/src/index/records/array.hpp"

namespace keyportal {

class Site {
 public:
  struct Part {
    double length;
    /// Of the whole edge.
    double share;
  };

  /// Throws as location_distances does.
  Site(const Graph& graph, const Location& location, index::Direction direction);

  /// With `from` no higher than `to`, and as a vertex where it lies on one.
  [[nodiscard]] const Location& location() const { return location_; }
  [[nodiscard]] bool on_edge() const { return location_.share > 0; }
  [[nodiscard]] bool is_plain_vertex() const {
    return location_.known() && !on_edge() && location_.approach == 0;
  }
  /// Its exits are the vertices at which a source can leave its edge, or a target's can be entered.
  [[nodiscard]] const index::End& end() const { return end_; }
  /// Where on the edge an exit lies: 0 or 1.
  [[nodiscard]] std::uint32_t side_of(std::uint32_t exit) const { return exit_sides_[exit]; }
  /// The part of the edge between the location and an exit.
  [[nodiscard]] Part part_to(std::uint32_t exit) const {
    return {end_.offsets[exit], shares_[exit_sides_[exit]]};
  }

  /// Along the edge that both lie on; infinitely long if there is none, or against its direction.
  [[nodiscard]] Part direct(const Site& target) const {
    const Location& to = target.location_;
    if (!on_edge() || to.from != location_.from || to.to != location_.to ||
        to.curve != location_.curve)
      return {HUGE_VAL, 0};
    // Each half of the edge is measured from its own vertex, so that no digits cancel.
    const auto in_half = [&](std::size_t half) {
      return std::min(target.shares_[half], 0.5) - std::min(shares_[half], 0.5);
    };
    const double ahead = in_half(0) - in_half(1);
    return {ahead == 0 ? 0 : std::abs(ahead) * lengths_[ahead > 0 ? 0 : 1], std::abs(ahead)};
  }

  [[nodiscard]] double approaches(const Site& target) const {
    const double both = location_.approach + target.location_.approach;
    return both == 0 || (location_ == target.location_ && shares_ == target.shares_) ? 0 : both;
  }

 private:
  Location location_;
  /// Of the whole edge, from `from` and back.
  std::array<double, 2> lengths_{};
  /// The shares of the edge up to `from`, and up to `to`. The lesser has all its digits.
  std::array<double, 2> shares_{};
  index::End end_;
  std::array<std::uint8_t, 2> exit_sides_{};
};

std::vector<Site> sites_of(const Graph& graph, std::span<const Location> locations,
                           index::Direction direction);

/// Of an edge, or of one of the graph's courses, from u to v and back; infinity where it is closed
/// or one-way.
std::array<double, 2> street_lengths(const Graph& graph, std::uint32_t u, std::uint32_t v,
                                     std::uint32_t curve);

}  // namespace keyportal
