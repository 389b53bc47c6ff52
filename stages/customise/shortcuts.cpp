// A shortest path from P(X) either stays inside X, or first leaves it at a vertex of B(X). The
// parent's front holds B(X), and knows the true distances within it. So two products give the true
// distances from P(X) to B(X) and to P(X). This is Lemma 7 of the paper with no error at all; in
// the words of route planning, it is the perfect customisation.
// The same pass bounds the diameter.
#include "stages/customise/shortcuts.hpp"

#include <algorithm>
#include <numeric>

#include "stages/customise/eliminate.hpp"
#include "stages/support/kernels/min_plus.hpp"
#include "stages/support/kernels/submatrix.hpp"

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
                       const PerDirection<FrontDistances<Lane>>& own, Executor& executor) {
  const std::size_t boundary = front.boundary_size;
  const std::size_t separator = front.separator_size();
  if (boundary == 0 || separator == 0) return;
  const auto to_boundary = [&](Direction direction) {
    return Scalars<Lane>::of(inside.of(direction).separator(front));
  };
  for (const Direction direction : inside.directions()) {
    const FrontMatrix<Lane>& matrix = own[direction].between;
    min_plus<Lane>({matrix.separator, to_boundary(direction), matrix.boundary, separator, boundary,
                    padded(boundary)},
                   executor);
  }
  for (const Direction direction : inside.directions()) {
    transpose(own[opposite(direction)].between.separator, separator, boundary,
              own[direction].between.boundary.from(0, boundary), executor);
  }
  const std::size_t column = boundary / block_entries * block_entries;
  for (const Direction direction : inside.directions()) {
    const FrontMatrix<Lane>& matrix = own[direction].between;
    min_plus<Lane>(
        {matrix.separator.from(0, column), to_boundary(direction), matrix.boundary.from(0, column),
         separator, boundary, matrix.separator.stride - column},
        executor);
  }
}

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
        own[direction] = {{boundary, rows.of(direction).separator(front), front.boundary_size},
                          take_rows<Lane>(workspace, 1, front.size).data};
  }
  return own;
}

template <class Lane>
Anchors Descent<Lane>::step(std::uint32_t index, const Distances& own, Executor& executor) const {
  const Front& front = shape.fronts[index];
  for (const Direction direction : rows.directions())
    copy_rows(inside.of(direction).separator(front), front.separator_size(), padded(front.size),
              own[direction].between.separator);
  add_paths_outside(inside, front, own, executor);
  if (rows.directed()) {
    reach_anchors(front, own[forward], own[backward]);
  } else {
    reach_anchors(front, own[forward], executor);
  }
  return add_anchors(front, own[forward], own[backward]);
}

template <class Lane>
Anchors Descent<Lane>::run(std::uint32_t index, const Distances& own, Executor& executor) const {
  const Node& node = shape.node(index);
  const Front& front = shape.fronts[index];
  enter_node(executor, "shortcuts", node.size(), node.level());
  Anchors anchors = step(index, own, executor);
  if (!separator_order.empty()) {
    const std::span<std::uint32_t> order =
        separator_order.subspan(front.first_row, front.row_count());
    std::iota(order.begin(), order.end(), front.first_with_row);
    // Within one block of portals the order does not matter, unless a query goes along the
    // separator.
    if (!shape.owners.empty() || order.size() > block_entries) order_separator(rows, front, order);
  }
  std::array<Anchors, 2> below;
  for_children(shape.subdivision, node, executor, [&](auto which, auto child, Executor& inner) {
    Workspace workspace(inner.scratch());
    const Distances next = make_room(child, workspace);
    const auto places = shape.places_in_parent(child);
    for (const Direction direction : rows.directions()) {
      gather_submatrix(own[direction].between, places, next[direction].between.boundary, inner);
      for (std::size_t i = 0; i < places.size(); ++i)
        next[direction].to_anchor[i] = own[direction].to_anchor[places[i]];
    }
    below[which] = run(child, next, inner);
  });
  for (const Anchors& child : below) anchors.add(child);
  if (typical_distance.empty()) return anchors;
  double weighted = 0;
  for (const std::uint32_t child : node.children) {
    if (child != none) weighted += typical_distance[child] * shape.node(child).size() / node.size();
  }
  typical_distance[index] =
      std::max(sampled_distance(rows.separator(front), front), least_growth_a_level * weighted);
  return anchors;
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
    const Descent<Lane> descent{shape, inside, rows, result.separator_order,
                                result.typical_distance};
    Workspace workspace(executor.scratch());
    return descent.run(0, descent.make_room(0, workspace), executor);
  };
  const Anchors anchors = std::visit(descend, result.inside);
  result.components = anchors.count + result.twigs.components;
  result.diameter_bound = widest_component(anchors, result.twigs.longest, result.precision);
  return result;
}

Customisation join_strong_components(Customisation customisation, const Condensation& condensation,
                                     Executor& /*executor*/) {
  customisation.components = condensation.inner_lengths.size();
  customisation.diameter_bound = condensation.longest_path(customisation.diameter_bound);
  return customisation;
}

}  // namespace keyportal::stages
