// From the leaves up, each vertex f of a front gets a bound on its distance from the furthest
// vertex of the node. The separator's rows give that for the separator. For a child, it is at most
// the child's own bound at any vertex of the separator, plus the distance from there to f. No two
// vertices of the node are further apart than the least sum of these bounds in the two directions.
#include "stages/plan/node_diameters.hpp"

#include <algorithm>

#include "stages/support/kernels/min_plus.hpp"
#include "stages/support/kernels/submatrix.hpp"

namespace keyportal::stages {
namespace {

template <class Lane>
struct Furthest {
  const Shape& shape;
  const FrontRows<Lane>& rows;
  std::span<double> diameters;
  /// For the rounding of the shortcuts, and of one more sum on each level.
  double margin;

  /// Sets `furthest` for each place of the front, in the row of each direction.
  void run(std::uint32_t index, Rows<Lane> furthest, Executor& executor) const {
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

    for (const Direction direction : rows.directions())
      bound(index, direction, below, furthest[direction], executor);
    const Lane* const back = furthest[rows.directions().back()];
    double least = index::infinity;
    for (std::size_t place = 0; place < shape.fronts[index].size; ++place)
      least = std::min(least, double{furthest[forward][place]} + back[place]);
    diameters[index] = margin * least;
    for (const std::uint32_t child : node.children) {
      if (child != none) diameters[index] = std::max(diameters[index], diameters[child]);
    }
  }

  void bound(std::uint32_t index, Direction direction, const std::array<Rows<Lane>, 2>& below,
             Lane* furthest, Executor& executor) const {
    const Node& node = shape.node(index);
    const Front& front = shape.fronts[index];
    const Rows<Lane> separator = rows.of(direction).separator(front);
    std::fill_n(furthest, separator.stride, 0);
    for (std::size_t i = 0; i < front.separator_size(); ++i) raise(furthest, separator[i], front);
    Workspace workspace(executor.scratch());
    const Rows<Lane> known = take_rows<Lane>(workspace, 2, front.size);
    for (const std::size_t which : {0, 1}) {
      if (node.children[which] == none) continue;
      const auto places = shape.places_in_parent(node.children[which]);
      fill_unreached(known, 1, executor);
      for (std::size_t i = 0; i < places.size(); ++i)
        known[0][places[i]] = below[which][direction][i];
      std::copy_n(known[0] + front.boundary_size, front.separator_size(), known[1]);
      min_plus<Lane>({known, {known[1], 0, 1}, separator, 1, front.separator_size(), known.stride},
                     executor);
      raise(furthest, known[0], front);
    }
  }

  static void raise(Lane* __restrict bounds, const Lane* __restrict row, const Front& front) {
    for (std::size_t i = 0; i < padded(front.size); ++i) {
      bounds[i] = bounds[i] > row[i] ? bounds[i] : row[i];
    }
  }
};

}  // namespace

Buffer<double> node_diameters(const Shape& shape, const Customisation& customisation,
                              Executor& executor) {
  Buffer<double> diameters(shape.subdivision.nodes.size());
  const double margin =
      (1 + 2 * (index::max_level + 1) * 0x1p-24) / (1 - customisation.precision.error);
  const auto climb = [&]<class Lane>(const FrontRows<Lane>& rows) {
    Workspace workspace(executor.scratch());
    Furthest<Lane>{shape, rows, diameters, margin}.run(
        0, take_rows<Lane>(workspace, 2, shape.fronts[0].size), executor);
  };
  std::visit(climb, customisation.shortcuts);
  return diameters;
}

}  // namespace keyportal::stages
