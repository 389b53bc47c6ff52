// From the leaves up, each vertex f of a front gets a bound on its distance from the furthest
// vertex of the node. The separator's rows give that for the separator. For a child, it is at most
// the child's own bound at any vertex of the separator, plus the distance from there to f. No two
// vertices of the node are further apart than the least sum of these bounds in the two directions.
//
// A vertex with no path to or from the rest of its front is left out, or one blocked cell of a map
// would make all nodes above it infinitely wide. docs/guarantee.md shows why no pair is lost.
#include "stages/plan/node_diameters.hpp"

#include <algorithm>

#include "stages/support/kernels/min_plus.hpp"
#include "stages/support/kernels/submatrix.hpp"

namespace keyportal::stages {
namespace {

template <class Lane>
void raise_bounds(Lane* __restrict bounds, const Lane* __restrict row, const Front& front) {
  for (std::size_t i = 0; i < padded(front.size); ++i)
    bounds[i] = bounds[i] > row[i] ? bounds[i] : row[i];
}

template <class Lane>
bool is_isolated(const FrontRows<Lane>& rows, const Front& front, std::size_t place) {
  const Lane* const there = rows.from(front, place);
  const Lane* const back = rows.of(backward).from(front, place);
  for (std::size_t other = 0; other < front.size; ++other) {
    if (other != place && std::min(there[other], back[other]) < unreached<Lane>) return false;
  }
  return true;
}

/// `child` has the bounds of a child's boundary, whose vertices have these places.
template <class Lane>
void raise_by_child(Lane* furthest, Rows<Lane> separator, const Front& front, const Lane* child,
                    std::span<const std::uint32_t> places, Executor& executor) {
  Workspace workspace(executor.scratch());
  const Rows<Lane> known = take_rows<Lane>(workspace, 2, front.size);
  fill_unreached(known, 1, executor);
  for (std::size_t i = 0; i < places.size(); ++i) known[0][places[i]] = child[i];
  std::copy_n(known[0] + front.boundary_size, front.separator_size(), known[1]);
  min_plus<Lane>({known, {known[1], 0, 1}, separator, 1, front.separator_size(), known.stride},
                 executor);
  raise_bounds(furthest, known[0], front);
}

}  // namespace

template <class Lane>
void Furthest<Lane>::run(std::uint32_t index, Rows<Lane> furthest, Executor& executor) const {
  const Node& node = shape.node(index);
  Workspace workspace(executor.scratch());
  std::array<Rows<Lane>, 2> below{};
  for (const std::size_t which : {0, 1}) {
    if (node.children[which] == none) continue;
    below[which] = take_rows<Lane>(workspace, rows.directions().size(),
                                   shape.fronts[node.children[which]].size);
  }
  for_children(shape.subdivision, node, executor,
               [&](auto which, auto child, Executor& inner) { run(child, below[which], inner); });
  step(index, below, furthest, executor);
}

template <class Lane>
void Furthest<Lane>::step(std::uint32_t index, const std::array<Rows<Lane>, 2>& below,
                          Rows<Lane> furthest, Executor& executor) const {
  const Front& front = shape.fronts[index];
  double& diameter = diameters[index] = all_isolated;
  std::fill_n(furthest.data, rows.directions().size() * furthest.stride, 0);
  for (std::size_t place = front.boundary_size; place < front.size; ++place) {
    if (is_isolated(rows, front, place)) continue;
    diameter = 0;
    for (const Direction direction : rows.directions())
      raise_bounds(furthest[direction], rows.of(direction).from(front, place), front);
  }
  for (const std::size_t which : {0, 1}) {
    const std::uint32_t child = shape.node(index).children[which];
    if (child == none || diameters[child] == all_isolated) continue;
    diameter = std::max(diameter, diameters[child]);
    for (const Direction direction : rows.directions())
      raise_by_child(furthest[direction], rows.of(direction).separator(front), front,
                     below[which][direction], shape.places_in_parent(child), executor);
  }
  if (diameter == all_isolated) return;
  const Lane* const back = furthest[rows.directions().back()];
  double least = index::infinity;
  for (std::size_t place = 0; place < front.size; ++place)
    least = std::min(least, double{furthest[forward][place]} + back[place]);
  // For the rounding of the shortcuts, and of one more sum on each level.
  const double margin = (1 + 2 * (index::max_level + 1) * 0x1p-24) / (1 - precision.error);
  diameter = std::max(diameter, margin * least);
}

template struct Furthest<float>;
template struct Furthest<double>;

Buffer<double> node_diameters(const Shape& shape, const Customisation& customisation,
                              Executor& executor) {
  Buffer<double> diameters(shape.subdivision.nodes.size());
  const auto climb = [&]<class Lane>(const FrontRows<Lane>& rows) {
    Workspace workspace(executor.scratch());
    Furthest<Lane>{shape, rows, customisation.precision, diameters}.run(
        0, take_rows<Lane>(workspace, 2, shape.fronts[0].size), executor);
  };
  std::visit(climb, customisation.shortcuts);
  return diameters;
}

}  // namespace keyportal::stages
