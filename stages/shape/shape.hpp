// The shape of a graph: all that a build finds out without looking at a length. As in customisable
// contraction hierarchies (Dibbelt, Strasser and Wagner), it is made once, and any number of
// metrics are then put through it by passes that only add and compare.
//
// The front of a node X is its boundary B(X), the vertices outside X with a neighbour in it,
// followed by its separator P(X). Every path that leaves X, or goes from one of its children to the
// other, meets the front. A vertex's number in a front is its place there.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/src/index/records/labels.hpp"
#include "stages/shape/node_map.hpp"
#include "stages/shape/subdivision.hpp"
#include "stages/shape/twigs.hpp"
#include "stages/support/kernels/matrix.hpp"

namespace keyportal::stages {

struct Front {
  /// Where the node's items start in Shape::in_parent, in Shape::arcs, among the lanes of all
  /// fronts' rows, and among the ordered separators.
  std::uint64_t first_place = 0;
  std::uint64_t first_arc = 0;
  std::uint64_t first_lane = 0;
  std::uint64_t first_row = 0;
  std::uint32_t boundary_size = 0;
  std::uint32_t size = 0;
  /// The places from this one on have rows: its separator, or the whole front where the
  /// node adopts its boundary. Each has a row of distances to the front.
  std::uint32_t first_with_row = 0;

  [[nodiscard]] std::uint32_t separator_size() const { return size - boundary_size; }
  [[nodiscard]] std::uint32_t row_count() const { return size - first_with_row; }
};

/// An arc from a separator to its front.
struct FrontArc {
  /// Which length of a metric it has.
  std::uint32_t length;
  /// Where that goes in the separator's rows.
  std::uint32_t lane;
};

/// The nodes whose separators hold B(X) and P(X), from the top down; then `none`.
using FrontOwners = std::array<std::uint32_t, index::most_front_separators>;

struct Shape {
  Subdivision subdivision;
  NodeMap node_map;
  /// One for each node, and a last one where all ranges end.
  std::vector<Front> fronts;
  /// The place of each boundary vertex in the parent's front; rising within a node.
  Buffer<std::uint32_t> in_parent;
  Buffer<FrontArc> arcs;
  /// For each node; empty unless the fronts are capped.
  std::vector<FrontOwners> owners;
  /// What was cut off before subdividing. The subdivision's vertices are then the junctions.
  Twigs twigs;
  /// Its memory, while the build that made it runs.
  Charge charge;

  /// Before it outlives that build.
  void leave_account() {
    charge = {};
    twigs.charge = {};
  }
  /// With those of the twigs.
  [[nodiscard]] std::uint64_t all_vertices() const {
    return subdivision.order.size() + twigs.vertices.size();
  }
  [[nodiscard]] double share_of_junctions() const {
    return twigs.empty() ? 1 : 1.0 * subdivision.order.size() / all_vertices();
  }
  [[nodiscard]] const Node& node(std::uint32_t index) const { return subdivision.nodes[index]; }
  [[nodiscard]] std::span<const std::uint32_t> places_in_parent(std::uint32_t index) const {
    return {in_parent.data() + fronts[index].first_place, fronts[index].boundary_size};
  }
  [[nodiscard]] std::span<const FrontArc> arcs_of(std::uint32_t index) const {
    return {arcs.data() + fronts[index].first_arc, arcs.data() + fronts[index + 1].first_arc};
  }
};

/// With `capped`, a node whose boundary lies on too many of its ancestors' separators adopts the
/// boundary into its own, so that no front lies on more than index::most_front_separators.
enum class FrontSeparators : std::uint8_t { any_number, capped };

/// An arc's length is named by its Network::edge in a skeleton, and else by its own number.
Shape make_shape(const Network& network, Subdivision subdivision, FrontSeparators front_separators,
                 Executor& executor);

/// The shape of the junctions, which takes the twigs in.
Shape junction_shape(JunctionNetwork junctions, Subdivision subdivision, Executor& executor);

}  // namespace keyportal::stages
