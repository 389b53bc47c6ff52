// Multifrontal Gaussian elimination over (min, +), as in Lipton, Rose and Tarjan, "Generalized
// nested dissection" (1979). A node gathers its separator's edges and what its children know of
// their boundaries, closes the separator's rows, and hands up the distances among its own boundary
// through it. In the words of route planning, this is the basic customisation. A directed graph
// does all this twice, the second time with its arcs turned round.
#include "stages/customise/eliminate.hpp"

#include <algorithm>

#include "stages/support/kernels/min_plus.hpp"
#include "stages/support/kernels/submatrix.hpp"

namespace keyportal::stages {
namespace {

/// The deepest nesting of sums. A length may be a chain's, and reading it adds one. Going up, a
/// node adds one for each pivot, for each panel of pivots, and for its boundary. Later it adds two
/// for its shortcuts, and at most two for a sweep or a pass to or from the centres; joining two
/// such results adds one.
std::uint64_t sum_depth(const Subdivision& subdivision) {
  const std::uint64_t deepest = 1 + subdivision.heaviest_descent([&](std::uint32_t index) {
    const std::uint64_t pivots = subdivision.nodes[index].separator_size();
    return pivots + pivots / pivots_a_panel + 2;
  });
  return index::most_twig_vertices + deepest + 4 * (index::max_level + 1) + 1;
}

/// The next nodes' arcs follow this one's, and their lengths lie anywhere in the metric.
template <class Lane>
void add_arcs(const Shape& shape, const Metric& metric, std::uint32_t index, Direction direction,
              Rows<Lane> rows) {
  constexpr std::ptrdiff_t ahead = 48;
  const FrontArc* const end = shape.arcs.data() + shape.arcs.size();
  for (const FrontArc& arc : shape.arcs_of(index)) {
    if (end - &arc > ahead) __builtin_prefetch(&metric.length((&arc)[ahead].length, direction));
    rows.data[arc.lane] = std::min<Lane>(rows.data[arc.lane], metric.length(arc.length, direction));
  }
}

/// Also starts `through` with what the children know.
template <class Lane>
void close_separator(const Elimination<Lane>& pass, std::uint32_t index, Direction direction,
                     const std::array<Rows<Lane>, 2>& below, Rows<Lane> through,
                     Executor& executor) {
  const auto& [shape, metric, result] = pass;
  const Node& node = shape.node(index);
  const std::size_t boundary = shape.fronts[index].boundary_size;
  const Rows<Lane> rows = result.of(direction).separator(shape.fronts[index]);
  fill_unreached(rows, node.separator_size(), executor);
  for (std::size_t i = 0; i < node.separator_size(); ++i) rows[i][boundary + i] = 0;
  add_arcs(shape, metric, index, direction, rows);
  if (!node.leaf()) fill_unreached(through, boundary, executor);
  for (const std::size_t which : {0, 1}) {
    if (node.children[which] == none) continue;
    scatter_lower<Lane>(below[which], shape.places_in_parent(node.children[which]),
                        {through, rows, boundary}, executor);
  }
  close_rows(rows, node.separator_size(), boundary, executor);
}

}  // namespace

template <class Lane>
void Elimination<Lane>::run(std::uint32_t index, const Through& through, Executor& executor) const {
  const Node& node = shape.node(index);
  enter_node(executor, "eliminate", node.size(), node.level());
  Workspace workspace(executor.scratch());
  std::array<Through, 2> below;
  for (const std::size_t which : {0, 1}) {
    if (node.children[which] == none) continue;
    const std::size_t size = shape.fronts[node.children[which]].boundary_size;
    for (const Direction direction : result.directions())
      below[which][direction] = take_rows<Lane>(workspace, size, size);
  }
  for_children(shape.subdivision, node, executor,
               [&](auto which, auto child, Executor& inner) { run(child, below[which], inner); });
  step(index, below, through, executor);
}

template <class Lane>
void Elimination<Lane>::step(std::uint32_t index, const std::array<Through, 2>& below,
                             const Through& through, Executor& executor) const {
  for (const Direction direction : result.directions())
    close_separator<Lane>(*this, index, direction, {below[0][direction], below[1][direction]},
                          through[direction], executor);
  const Front& front = shape.fronts[index];
  const std::size_t boundary = front.boundary_size;
  const std::size_t separator = front.separator_size();
  const bool leaf = shape.node(index).leaf();
  if (!result.directed())
    return lower_by_square(through[forward], result.separator(front), boundary, separator, leaf,
                           executor);
  for (const Direction direction : result.directions()) {
    min_plus<Lane>(
        {through[direction],
         Scalars<Lane>::transposed(result.of(opposite(direction)).separator(front)),
         result.of(direction).separator(front), boundary, separator, padded(boundary), leaf},
        executor);
  }
}

template struct Elimination<float>;
template struct Elimination<double>;

Precision precision_of(const Shape& shape, const Metric& metric, double epsilon) {
  return choose_precision(epsilon, sum_depth(shape.subdivision), metric.range,
                          shape.subdivision.order.size());
}

AnyFrontRows eliminate(const Shape& shape, const Metric& metric, const Precision& precision,
                       Executor& executor) {
  return with_lane(precision, [&]<class Lane>(Lane) -> AnyFrontRows {
    FrontRows<Lane> rows(shape, metric.directions, executor);
    Elimination<Lane>{shape, metric, rows}.run(0, {}, executor);
    return rows;
  });
}

}  // namespace keyportal::stages
