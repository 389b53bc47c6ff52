// A location with the lengths that its edge has now.
//
// A path from a point on an edge either leaves the edge at one of its ends, or stays on it. So the
// distance is the least of up to four answers of the oracle, each with two exact parts added, and
// of the direct way. None of these is too short, and the best is within the guarantee.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <keyportal/location.hpp>
#include <vector>

#include "core/src/index/records/array.hpp"

namespace keyportal {

class Site {
 public:
  /// Where a source can leave its edge, or where a target's can be entered.
  struct Gate {
    Vertex vertex;
    double length;
    /// That end's own: 0 or 1.
    double share;
  };

  /// Throws as location_distances does.
  Site(const Graph& graph, const Location& location, index::Way way);

  /// With `from` no higher than `to`, and as a vertex where it lies on one.
  [[nodiscard]] const Location& location() const { return location_; }
  [[nodiscard]] bool on_edge() const { return location_.share > 0; }
  [[nodiscard]] bool is_plain_vertex() const {
    return location_.known() && !on_edge() && location_.approach == 0;
  }
  [[nodiscard]] std::span<const Gate> gates() const { return {gates_.data(), gate_count_}; }

  /// Along the edge that both lie on; infinity if there is none, or against its direction.
  [[nodiscard]] double direct(const Site& target) const {
    const Location& to = target.location_;
    if (!on_edge() || to.from != location_.from || to.to != location_.to ||
        to.curve != location_.curve)
      return HUGE_VAL;
    const double ahead = to.share - location_.share;
    return ahead == 0 ? 0 : std::abs(ahead) * lengths_[ahead > 0 ? 0 : 1];
  }

  /// between(i, j) is the distance from a gate of this site to one of the target.
  template <class Between>
  [[nodiscard]] double distance(const Site& target, const Between& between) const {
    double least = direct(target);
    for (std::size_t i = 0; i < gate_count_; ++i) {
      for (std::size_t j = 0; j < target.gate_count_; ++j)
        least = std::min(least, between(i, j) + (gates_[i].length + target.gates_[j].length));
    }
    if (!location_.known() || !target.location_.known()) return NAN;
    return least + approaches(target);
  }

  [[nodiscard]] double approaches(const Site& target) const {
    const double both = location_.approach + target.location_.approach;
    return both == 0 || location_ == target.location_ ? 0 : both;
  }

 private:
  Location location_;
  /// Of the whole edge, from `from` and back.
  std::array<double, 2> lengths_{};
  std::array<Gate, 2> gates_{};
  std::uint32_t gate_count_ = 0;
};

std::vector<Site> sites_of(const Graph& graph, std::span<const Location> locations, index::Way way);

/// Of an edge, or of one of the graph's courses, from u to v and back; infinity where it is closed
/// or one-way.
std::array<double, 2> street_lengths(const Graph& graph, std::uint32_t u, std::uint32_t v,
                                     std::uint32_t curve);

/// out[i] for each pair of sites.
void site_distances(const Oracle& oracle, std::span<const Site> sources,
                    std::span<const Site> targets, std::span<double> out);

/// Fills a row of `out` for each source. The rows lie `stride` cells apart.
void site_matrix(const Oracle& oracle, std::span<const Site> sources, std::span<const Site> targets,
                 double* out, std::size_t stride);

/// The same for vertices. Throws UnknownVertexError.
void vertex_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                   std::span<const Vertex> targets, double* out, std::size_t stride);

/// Whether it is known that swapping two vertices changes no bit of their answer.
bool has_symmetric_answers(const Oracle& oracle);

}  // namespace keyportal
