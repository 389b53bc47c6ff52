// A shortest path from P(X) either stays inside X, or first leaves it at a vertex of B(X). The
// parent's front holds B(X), and knows the true distances within it. So two products give the true
// distances from P(X) to B(X) and to P(X). This is Lemma 7 of the paper with no error at all; in
// the words of route planning, it is the perfect customisation.
// The same pass bounds the diameter.
#include "stages/customise/shortcuts.hpp"

#include <algorithm>
#include <numeric>

#include "stages/customise/anchors.hpp"
#include "stages/customise/eliminate.hpp"
#include "stages/support/kernels/min_plus.hpp"

namespace keyportal::stages {
namespace {

/// A node has twice the vertices of a child, so in the plane its distances are sqrt(2) times as
/// long. This stays below that, and only stands in where a short separator understates them.
constexpr double least_growth_a_level = 1.25;

/// Puts the separator in the order of a walk from one end, always on to the nearest vertex left, by
/// round trip. That keeps each component together, and follows a separator that is a path.
template <class Lane>
void order_separator(const FrontRows<Lane>& rows, const Front& front,
                     std::span<std::uint32_t> order) {
  if (order.size() <= 2) return;
  const auto remoteness = [trip = rows.round_trips(front, order[0])](std::uint32_t v) {
    return trip(v) < unreached<Lane> ? trip(v) : 0;
  };
  std::iter_swap(order.begin(), std::max_element(order.begin(), order.end(), [&](auto a, auto b) {
                   return remoteness(a) < remoteness(b);
                 }));
  for (std::size_t next = 1; next + 1 < order.size(); ++next) {
    const auto trip = rows.round_trips(front, order[next - 1]);
    std::size_t nearest = next;
    Lane least = trip(order[next]);
    for (std::size_t i = next + 1; i < order.size(); ++i) {
      nearest = trip(order[i]) < least ? i : nearest;
      least = std::min(least, trip(order[i]));
    }
    std::swap(order[next], order[nearest]);
  }
}

/// The median of seven distances from the separator to the front, spread over rows and columns.
template <class Lane>
double sampled_distance(Rows<Lane> rows, const Front& front) {
  constexpr std::uint32_t samples = 7;
  if (front.separator_size() == 0) return 0;
  std::array<Lane, samples> found{};
  for (std::uint32_t i = 0; i < samples; ++i) {
    const std::uint64_t row = std::uint64_t{front.separator_size()} * (i * 3 % samples) / samples;
    const Lane distance = rows[row][std::uint64_t{front.size} * i / samples];
    found[i] = distance < unreached<Lane> ? distance : 0;
  }
  // Each round carries the greatest that is left to the end, with no branch to mispredict.
  for (std::uint32_t end = samples - 1; end >= samples / 2; --end) {
    for (std::uint32_t i = 0; i < end; ++i) {
      const Lane low = std::min(found[i], found[i + 1]);
      found[i + 1] = std::max(found[i], found[i + 1]);
      found[i] = low;
    }
  }
  return found[samples / 2];
}

template <class Lane>
void transpose(Rows<Lane> from, std::size_t count, std::size_t columns, Rows<Lane> to,
               Executor& executor) {
  for_rows(executor, columns, 4 * count, [&](std::size_t begin, std::size_t last) {
    for (std::size_t first = 0; first < count; first += block_entries) {
      const std::size_t end = std::min<std::size_t>(first + block_entries, count);
      for (std::size_t j = begin; j < last; ++j) {
        for (std::size_t i = first; i < end; ++i) to[j][i] = from[i][j];
      }
    }
  });
}

/// Also gives the boundary's rows their columns for the separator.
template <class Lane>
void add_paths_outside(const FrontRows<Lane>& inside, const Front& front,
                       const PerDirection<FrontMatrix<Lane>>& own, Executor& executor) {
  const std::size_t boundary = front.boundary_size;
  const std::size_t separator = front.separator_size();
  if (boundary == 0 || separator == 0) return;
  const auto to_boundary = [&](Direction direction) {
    return Scalars<Lane>::of(inside.of(direction).separator(front));
  };
  for (const Direction direction : inside.directions()) {
    const FrontMatrix<Lane>& matrix = own[direction];
    min_plus<Lane>({matrix.separator, to_boundary(direction), matrix.boundary, separator, boundary,
                    padded(boundary)},
                   executor);
  }
  for (const Direction direction : inside.directions()) {
    transpose(own[opposite(direction)].separator, separator, boundary,
              own[direction].boundary.from(0, boundary), executor);
  }
  const std::size_t column = boundary / block_entries * block_entries;
  for (const Direction direction : inside.directions()) {
    const FrontMatrix<Lane>& matrix = own[direction];
    min_plus<Lane>(
        {matrix.separator.from(0, column), to_boundary(direction), matrix.boundary.from(0, column),
         separator, boundary, matrix.separator.stride - column},
        executor);
  }
}

/// The descent of a whole customisation, with all else that it finds on the way.
template <class Lane>
struct WholeDescent {
  Descent<Lane> descent;
  Customisation& result;

  Anchors run(std::uint32_t index, const typename Descent<Lane>::Distances& parent,
              const ToAnchor<Lane>& of_parent, Executor& executor) const {
    const Shape& shape = descent.shape;
    const FrontRows<Lane>& rows = descent.rows;
    const Node& node = shape.node(index);
    const Front& front = shape.fronts[index];
    enter_node(executor, "shortcuts", node.size(), node.level());
    Workspace workspace(executor.scratch());
    const auto own = descent.inherit(index, parent, workspace, executor);
    descent.step(index, own, executor);
    const ToAnchor<Lane> to_anchor =
        inherit_anchors(shape, index, of_parent, rows.directions().size(), workspace);
    Anchors anchors = add_anchors(rows, front, to_anchor);
    const auto order =
        std::span(result.separator_order).subspan(front.first_row, front.row_count());
    std::iota(order.begin(), order.end(), front.first_with_row);
    // Within one block of portals the order does not matter, unless a query goes along the
    // separator.
    if (!shape.owners.empty() || order.size() > block_entries) order_separator(rows, front, order);

    std::array<Anchors, 2> below;
    std::array<double, 2> weighted{};
    for_children(shape.subdivision, node, executor, [&](auto which, auto child, Executor& inner) {
      below[which] = run(child, own, to_anchor, inner);
      weighted[which] = result.typical_distance[child] * shape.node(child).size() / node.size();
    });
    for (const Anchors& child : below) anchors.add(child);
    result.typical_distance[index] = std::max(sampled_distance(rows.separator(front), front),
                                              least_growth_a_level * (weighted[0] + weighted[1]));
    return anchors;
  }
};

}  // namespace

template <class Lane>
auto Descent<Lane>::make_room(std::uint32_t index, Workspace& workspace) const -> Distances {
  const Front& front = shape.fronts[index];
  Distances own;
  for (const Direction direction : rows.directions()) {
    const Rows<Lane> boundary =
        front.first_with_row == 0
            ? Rows<Lane>{rows.of(direction).from(front, 0), padded(front.size)}
            : take_rows<Lane>(workspace, front.boundary_size, front.size);
    own[backward] =
        own[direction] = {boundary, rows.of(direction).separator(front), front.boundary_size};
  }
  return own;
}

template <class Lane>
auto Descent<Lane>::inherit(std::uint32_t index, const Distances& parent, Workspace& workspace,
                            Executor& executor) const -> Distances {
  const Distances own = make_room(index, workspace);
  for (const Direction direction : rows.directions())
    gather_submatrix(parent[direction], shape.places_in_parent(index), own[direction].boundary,
                     executor);
  return own;
}

template <class Lane>
void Descent<Lane>::step(std::uint32_t index, const Distances& own, Executor& executor) const {
  const Front& front = shape.fronts[index];
  for (const Direction direction : rows.directions())
    copy_rows(inside.of(direction).separator(front), front.separator_size(), padded(front.size),
              own[direction].separator);
  add_paths_outside(inside, front, own, executor);
}

template struct Descent<float>;
template struct Descent<double>;

Customisation customise(const Shape& shape, Metric metric, double epsilon, Executor& executor) {
  Customisation result{precision_of(shape, metric, epsilon), metric.range, std::move(metric.twigs)};
  executor.enter("eliminate");
  result.inside = eliminate(shape, metric, result.precision, executor);
  metric = {};
  executor.enter("shortcuts");
  result.separator_order.resize(shape.fronts.back().first_row);
  result.typical_distance.resize(shape.subdivision.nodes.size());
  const auto descend = [&]<class Lane>(const FrontRows<Lane>& inside) {
    const auto& rows =
        result.shortcuts.emplace<FrontRows<Lane>>(shape, inside.directions().size(), executor);
    return WholeDescent<Lane>{{shape, inside, rows}, result}.run(0, {}, {}, executor);
  };
  const Anchors anchors = std::visit(descend, result.inside);
  result.components = anchors.count + result.twigs.components;
  result.diameter_bound = widest_component(anchors, result.twigs.longest, result.precision.error);
  return result;
}

Customisation join_strong_components(Customisation customisation, const Condensation& condensation,
                                     Executor& /*executor*/) {
  customisation.components = condensation.inner_lengths.size();
  customisation.diameter_bound = condensation.longest_path(customisation.diameter_bound);
  return customisation;
}

}  // namespace keyportal::stages
