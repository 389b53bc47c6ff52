// The units that an update computes again. A patch is a largest subtree that is small enough to be
// computed as a whole, from its boundary alone. Each node above the patches is a unit by itself.
// An updater keeps the values that cross from one unit to another, and none from inside a patch.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "stages/fill/fill.hpp"

namespace keyportal::stages {

/// A unit is named by its node, and a patch by its top one.
class UpdateUnits {
 public:
  UpdateUnits(const Shape& shape, Executor& executor);

  [[nodiscard]] const Shape& shape() const { return shape_; }
  /// In preorder.
  [[nodiscard]] std::span<const std::uint32_t> all() const { return all_; }
  /// The place among all of the unit that has this node.
  [[nodiscard]] std::uint32_t number(std::uint32_t node) const { return numbers_[node]; }
  [[nodiscard]] bool is_unit(std::uint32_t node) const { return all_[number(node)] == node; }
  /// Whether any of these rising nodes lies in or below a unit.
  [[nodiscard]] bool has_any_of(std::uint32_t unit, std::span<const std::uint32_t> nodes) const {
    return NodeSet{nodes}.has_any_within(shape_, unit);
  }
  [[nodiscard]] bool is_patch(std::uint32_t unit) const {
    return shape_.node(unit).size() <= most_in_a_patch_ || shape_.node(unit).leaf();
  }
  /// Its nodes are those from itself up to this one.
  [[nodiscard]] std::uint32_t end_of(std::uint32_t unit) const {
    return number(unit) + 1 < all_.size() ? all_[number(unit) + 1] : numbers_.size();
  }

  /// Which exit of a twig's vertex comes later in the subdivision.
  [[nodiscard]] std::uint32_t lower_exit(const index::Exits& exits) const {
    return positions_[exits[1]] > positions_[exits[0]] ? 1 : 0;
  }
  /// Of any vertex of the graph. One in a twig counts as lying at its lower exit.
  [[nodiscard]] std::uint32_t position(std::uint32_t vertex) const;
  [[nodiscard]] std::uint32_t unit_at(std::uint32_t position) const;
  /// The vertices of the graph at these positions.
  [[nodiscard]] std::span<const std::uint32_t> vertices_at(std::uint32_t begin,
                                                           std::uint32_t end) const;

 private:
  void list(std::uint32_t index);

  const Shape& shape_;
  std::uint32_t most_in_a_patch_;
  Charge charge_;
  std::vector<std::uint32_t> all_;
  /// For each node.
  Buffer<std::uint32_t> numbers_;
  /// For each junction.
  Buffer<std::uint32_t> positions_;
  /// By rising position.
  Buffer<std::uint32_t> vertices_;
};

/// Climbs from a node's parent for as long as any vertex of the node's boundary lies further up.
/// Calls visit(ancestor, places, outer), where `places` are those of the first boundary vertices in
/// the ancestor's front. The first `outer` of them lie on its boundary, and the rest on its
/// separator.
template <class Visit>
void for_ancestors(const Shape& shape, std::uint32_t index, Scratch& scratch, const Visit& visit) {
  Workspace workspace(scratch);
  auto places = workspace.take<std::uint32_t>(shape.fronts[index].boundary_size);
  std::iota(places.begin(), places.end(), 0);
  while (!places.empty()) {
    const auto in_parent = shape.places_in_parent(index);
    for (std::uint32_t& place : places) place = in_parent[place];
    index = shape.node(index).parent;
    const std::size_t outer =
        std::ranges::lower_bound(places, shape.fronts[index].boundary_size) - places.begin();
    visit(index, std::span<const std::uint32_t>(places), outer);
    places = places.first(outer);
  }
}

}  // namespace keyportal::stages
