// Points on the edges of a graph, and the distances between them.
#pragma once

#include <cstdint>
#include <keyportal/oracle.hpp>
#include <span>

namespace keyportal {

/// A vertex, or a point on an edge, as a Snapper finds them. It stays good after a rebuild.
/// The default stands for a row that was skipped: all its distances are NaN.
struct Location {
  static constexpr std::uint32_t plain = UINT32_MAX;

  /// The ends of the edge, in either order; a vertex has itself twice.
  Vertex from = no_vertex;
  Vertex to = no_vertex;
  /// How far along the edge it lies, from 0 to 1.
  double share = 0;
  /// Which of the graph's curves it lies on, by a Snapper's numbering, or `plain` for the edge
  /// itself.
  std::uint32_t curve = plain;
  /// The cost of getting to the network and back, which is added to every distance from or to here.
  /// Only that between two equal locations stays 0.
  double approach = 0;
  /// The point that the approach starts from. It only tells such locations apart.
  double x = 0;
  double y = 0;

  static Location at(Vertex vertex) { return {vertex, vertex}; }

  [[nodiscard]] bool known() const { return from != no_vertex; }
  [[nodiscard]] Vertex nearer_end() const { return share <= 0.5 ? from : to; }

  friend bool operator==(const Location&, const Location&) = default;
};

/// out[i] is the distance from sources[i] to targets[i] in the graph with its edges split at both,
/// under the oracle's guarantee. Throws UsageError unless the three spans are equally long,
/// UnknownVertexError for a handle out of range, and InputError for a location on no edge.
void location_distances(const Oracle& oracle, std::span<const Location> sources,
                        std::span<const Location> targets, std::span<double> out);

/// The same with the metres, as for Oracle::travel.
void location_travels(const Oracle& oracle, std::span<const Location> sources,
                      std::span<const Location> targets, std::span<Travel> out);

}  // namespace keyportal
