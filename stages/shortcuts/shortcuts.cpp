// A shortest path from P(X) either stays inside X, or first leaves it at a vertex of B(X). The
// parent's front holds B(X), and knows the true distances within it. So two products give the true
// distances from P(X) to B(X) and to P(X). This is Lemma 7 of the paper with no error at all; in
// the words of route planning, it is the perfect customisation.
//
// The same pass bounds the diameter. The first vertex that it meets of each component is that
// component's anchor, and no two vertices are further apart than twice the furthest from it.
#include "stages/shortcuts/shortcuts.hpp"

#include <algorithm>
#include <numeric>

#include "stages/kernels/min_plus.hpp"
#include "stages/kernels/submatrix.hpp"

namespace keyportal::stages {
namespace {

/// A node has twice the vertices of a child, so in the plane its distances are sqrt(2) times as
/// long. This stays below that, and only stands in where a short separator understates them.
constexpr double least_growth_a_level = 1.25;

/// Puts the path in the order of a walk from one end, always on to the nearest vertex left. That
/// keeps each component together, and follows a separator that is a path.
template <class Lane>
void order_path(const FrontRows<Lane>& rows, const Front& front, std::span<std::uint32_t> path) {
  if (path.size() <= 2) return;
  const Lane* from = rows.from(front, path[0]);
  const auto remoteness = [&](std::uint32_t v) { return from[v] < unreached<Lane> ? from[v] : 0; };
  std::iter_swap(path.begin(), std::max_element(path.begin(), path.end(), [&](auto a, auto b) {
                   return remoteness(a) < remoteness(b);
                 }));
  for (std::size_t next = 1; next + 1 < path.size(); ++next) {
    from = rows.from(front, path[next - 1]);
    std::size_t nearest = next;
    Lane least = from[path[next]];
    for (std::size_t i = next + 1; i < path.size(); ++i) {
      nearest = from[path[i]] < least ? i : nearest;
      least = std::min(least, from[path[i]]);
    }
    std::swap(path[next], path[nearest]);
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

/// The true distances among a whole front, which the node's children inherit.
template <class Lane>
struct FrontDistances {
  FrontMatrix<Lane> between;
  /// For each place, the distance from its component's anchor.
  Lane* from_anchor = nullptr;
};

/// Of the vertices in one subtree.
struct Anchors {
  std::uint64_t count = 0;
  double furthest_vertex = 0;
};

template <class Lane>
struct Descent {
  const Shape& shape;
  const FrontRows<Lane>& rows;
  std::span<std::uint32_t> stops;
  std::span<double> typical_distance;

  Anchors run(std::uint32_t index, const FrontDistances<Lane>& parent, Executor& executor) const {
    const Node& node = shape.node(index);
    const Front& front = shape.fronts[index];
    enter_node(executor, "shortcuts", node.size(), node.level());
    Workspace workspace(executor.scratch());
    const Rows<Lane> boundary = front.first_on_path == 0
                                    ? Rows<Lane>{rows.from(front, 0), padded(front.size)}
                                    : take_rows<Lane>(workspace, front.boundary_size, front.size);
    const FrontDistances<Lane> own{{boundary, rows.separator(front), front.boundary_size},
                                   take_rows<Lane>(workspace, 1, front.size).data};
    const auto places = shape.places_in_parent(index);
    gather_submatrix(parent.between, places, boundary, executor);
    for (std::size_t i = 0; i < places.size(); ++i)
      own.from_anchor[i] = parent.from_anchor[places[i]];
    add_ways_outside(front, own.between, executor);
    Anchors anchors = anchor(front, own, executor);

    const std::span<std::uint32_t> path = stops.subspan(front.first_stop, front.path_size());
    std::iota(path.begin(), path.end(), front.first_on_path);
    // Within one block of portals the order does not matter, unless a query walks the path.
    if (!shape.paths.empty() || path.size() > block_entries) order_path(rows, front, path);

    std::array<Anchors, 2> below;
    std::array<double, 2> weighted{};
    for_children(shape.subdivision, node, executor, [&](auto which, auto child, Executor& inner) {
      below[which] = run(child, own, inner);
      weighted[which] = typical_distance[child] * shape.node(child).size() / node.size();
    });
    for (const Anchors& child : below) {
      anchors.count += child.count;
      anchors.furthest_vertex = std::max(anchors.furthest_vertex, child.furthest_vertex);
    }
    typical_distance[index] = std::max(sampled_distance(own.between.separator, front),
                                       least_growth_a_level * (weighted[0] + weighted[1]));
    return anchors;
  }

  /// Also gives the boundary's rows their columns for the separator.
  static void add_ways_outside(const Front& front, const FrontMatrix<Lane>& matrix,
                               Executor& executor) {
    const std::size_t boundary = front.boundary_size;
    const std::size_t separator = front.separator_size();
    if (boundary == 0 || separator == 0) return;
    const Rows<Lane> rows = matrix.separator;
    Workspace workspace(executor.scratch());
    const Rows<Lane> inside = take_rows<Lane>(workspace, separator, boundary);
    copy_rows(rows, separator, inside.stride, inside);
    const auto to_boundary = Scalars<Lane>::of(inside);
    min_plus<Lane>({rows, to_boundary, matrix.boundary, separator, boundary, padded(boundary)},
                   executor);
    for (std::size_t first = 0; first < separator; first += block_entries) {
      const std::size_t end = std::min<std::size_t>(first + block_entries, separator);
      for (std::size_t j = 0; j < boundary; ++j) {
        for (std::size_t i = first; i < end; ++i) matrix.boundary[j][boundary + i] = rows[i][j];
      }
    }
    const std::size_t column = boundary / block_entries * block_entries;
    min_plus<Lane>({rows.from(0, column), to_boundary, matrix.boundary.from(0, column), separator,
                    boundary, rows.stride - column},
                   executor);
  }

  /// A separator vertex that no anchor reaches becomes the anchor of a new component. The search
  /// starts in the middle of the separator, which is the nearest to all else.
  static Anchors anchor(const Front& front, const FrontDistances<Lane>& own, Executor& executor) {
    const std::size_t boundary = front.boundary_size;
    const std::size_t column = boundary / block_entries * block_entries;
    Workspace workspace(executor.scratch());
    const Rows<Lane> reached = take_rows<Lane>(workspace, 1, front.size);
    min_plus<Lane>({reached.from(0, column),
                    {own.from_anchor, 0, 1},
                    own.between.boundary.from(0, column),
                    1,
                    boundary,
                    reached.stride - column,
                    true},
                   executor);
    Lane* from_anchor = own.from_anchor;
    Lane furthest = 0;
    for (std::size_t v = boundary; v < front.size; ++v) {
      from_anchor[v] = reached[0][v];
      furthest = std::max(furthest, from_anchor[v]);
    }
    if (furthest < unreached<Lane>) return {0, furthest};
    Anchors anchors;
    for (std::size_t step = 0; step < front.separator_size(); ++step) {
      const std::size_t v = boundary + (step + front.separator_size() / 2) % front.separator_size();
      if (from_anchor[v] == unreached<Lane>) {
        ++anchors.count;
        for (std::size_t w = boundary; w < front.size; ++w) {
          from_anchor[w] = std::min(from_anchor[w], own.between[v][w]);
        }
      }
      anchors.furthest_vertex = std::max<double>(anchors.furthest_vertex, from_anchor[v]);
    }
    return anchors;
  }
};

}  // namespace

Shortcuts find_shortcuts(const Shape& shape, InsideDistances inside, Executor& executor) {
  Shortcuts result{inside.precision, inside.lengths, std::move(inside.rows),
                   Buffer<std::uint32_t>(shape.fronts.back().first_stop),
                   Buffer<double>(shape.subdivision.nodes.size())};
  const auto descend = [&]<class Lane>(const FrontRows<Lane>& rows) {
    return Descent<Lane>{shape, rows, result.stops, result.typical_distance}.run(0, {}, executor);
  };
  const Anchors anchors = std::visit(descend, result.rows);
  result.components = anchors.count;
  result.diameter_bound =
      2 * (anchors.furthest_vertex + result.lengths.in_twigs) / (1 - result.precision.error);
  return result;
}

}  // namespace keyportal::stages
