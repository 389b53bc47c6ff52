// A path from a centre to a vertex climbs the subdivision from front to front, and then descends
// it. So one pass up and one pass down find each vertex's nearest centre, with no search.
//
// In a directed graph each step from front to front counts as the longer of its two directions. The
// sum then bounds both the distance to the centre and that from it.
#include "stages/plan/centres.hpp"

#include <algorithm>
#include <cmath>

#include "stages/plan/default_scales.hpp"
#include "stages/support/kernels/nearest.hpp"

namespace keyportal::stages {
namespace {

/// Times 1 / epsilon: the side of a square of centres that answers about nine pairs in ten. Two
/// offsets take about 0.8 of the centres' spacing, and count twice against eps times the distance.
constexpr double centres_a_side = 9;
/// With fewer, the table could not tell the scale of a pair that it leaves open.
constexpr double fewest_a_side = 40;
/// The table's bytes for each vertex, as a share of an exact row's and at most: it then takes a
/// quarter of a road network's file, and a sixth of a terrain's.
constexpr double row_share = 0.4;
constexpr double most_bytes_a_vertex = 120;
/// Filling in a byte takes a sum for each vertex of some separators. This bounds the bytes for each
/// vertex times the exact row, so that the table takes about as long as the sweeps at most.
constexpr double most_sums_a_vertex = 75'000;
/// 72 MB of entries. Beyond that a read misses the caches, and is no quicker than the labels'.
constexpr double most_centres = 12'000;
/// Below this, a whole oracle fits a second-level cache of 1 MiB, just as its table would.
constexpr std::uint32_t least_vertices = 4096;

/// Up to `most` nodes that cover the leaves. The table leaves a vertex's pairs open over an area
/// that grows with the square of its offset, so a cell weighs its vertices times its squared
/// distance. A child has about a quarter of its parent's weight. So a round can split all cells
/// that weigh half the heaviest or more, and ends much as if it had taken the heaviest each time.
std::vector<std::uint32_t> cells_of(const Subdivision& subdivision,
                                    std::span<const double> typical_distance, std::uint32_t most) {
  using Cell = std::pair<double, std::uint32_t>;
  std::vector<std::uint32_t> cells;
  std::vector<Cell> open;
  const auto add = [&](std::uint32_t index) {
    const Node& node = subdivision.nodes[index];
    if (node.leaf()) return cells.push_back(index);
    open.emplace_back(node.size() * typical_distance[index] * typical_distance[index], index);
  };
  std::vector<Cell> heavy;
  for (add(0); !open.empty() && cells.size() + open.size() < most;) {
    const std::ptrdiff_t room = most - cells.size() - open.size();
    const double least = std::max_element(open.begin(), open.end())->first / 2;
    auto first = std::partition(open.begin(), open.end(),
                                [&](const Cell& cell) { return cell.first < least; });
    if (open.end() - first > room) {
      std::nth_element(first, open.end() - room, open.end());
      first = open.end() - room;
    }
    heavy.assign(first, open.end());
    open.erase(first, open.end());
    for (const auto& [weight, index] : heavy) {
      for (const std::uint32_t child : subdivision.nodes[index].children) {
        if (child != none) add(child);
      }
    }
  }
  for (const auto& [weight, index] : open) cells.push_back(index);
  return cells;
}

/// Numbers the centres in and below a node, from `first` on. Returns the next number.
std::uint32_t number_centres(const Subdivision& subdivision, std::uint32_t index,
                             std::uint32_t first, Centres& centres) {
  Centres::Range& range = centres.of_node[index];
  std::uint32_t end = first;
  if (range.own != none) {
    ++end;
  } else {
    for (const std::uint32_t child : subdivision.nodes[index].children) {
      if (child != none) end = number_centres(subdivision, child, end, centres);
    }
  }
  if (end == first) return end;
  range = {first, end, range.own};
  centres.nodes.push_back(index);
  return end;
}

/// The separator vertex with the least sum of squared distances to a sample of the front. Vertices
/// that are far beyond the typical distance, or in another component, all count the same.
template <class Lane>
std::uint32_t middle_of(const FrontRows<Lane>& rows, const Front& front, double typical_distance) {
  constexpr std::uint32_t samples = 32;
  std::pair<double, std::uint32_t> best{index::infinity, front.boundary_size};
  const std::uint32_t stride = front.size / samples + 1;
  for (std::uint32_t v = front.boundary_size; v < front.size; ++v) {
    const auto trip = rows.round_trips(front, v);
    double sum = 0;
    for (std::uint32_t w = 0; w < front.size; w += stride) {
      const double distance = std::min<double>(trip(w) / 2, 4 * typical_distance);
      sum += distance * distance;
    }
    best = std::min(best, {sum, v});
  }
  return best.second;
}

template <class Lane>
struct Passes {
  const Shape& shape;
  const FrontRows<Lane>& rows;
  const Centres& centres;
  std::span<NearestCentre> nearest;
  const NearestKernels<Lane>& kernels = nearest_kernels<Lane>();

  Rows<Lane> longer_direction(const Front& front, Workspace& workspace) const {
    const Rows<Lane> out = rows.separator(front);
    if (!rows.directed()) return out;
    const Rows<Lane> longer = take_rows<Lane>(workspace, front.separator_size(), front.size);
    std::transform(out.data, out[front.separator_size()], rows.of(backward).separator(front).data,
                   longer.data, [](Lane a, Lane b) { return a > b ? a : b; });
    return longer;
  }

  void keep(const Node& node, Nearest<Lane> of_separator) const {
    for (std::uint32_t i = 0; i < node.separator_size(); ++i) {
      const bool any = of_separator.distance[i] < unreached<Lane>;
      nearest[node.begin + i] = {of_separator.distance[i],
                                 static_cast<std::uint32_t>(any ? of_separator.source[i] : 0)};
    }
  }

  /// For each vertex of the front, a centre in the node at least as near as any by a path inside.
  void up(std::uint32_t index, Nearest<Lane> found, Executor& executor) const {
    const Node& node = shape.node(index);
    const Front& front = shape.fronts[index];
    Workspace workspace(executor.scratch());
    const auto has_centres = [&](std::size_t which) {
      return node.children[which] != none && !centres.of_node[node.children[which]].empty();
    };
    std::array<Nearest<Lane>, 2> below;
    for (const std::size_t which : {0, 1}) {
      if (has_centres(which))
        below[which] = no_sources<Lane>(workspace, shape.fronts[node.children[which]].size);
    }
    for_children(shape.subdivision, node, executor, [&](auto which, auto child, Executor& inner) {
      if (has_centres(which)) up(child, below[which], inner);
    });
    if (const Centres::Range& range = centres.of_node[index]; range.own != none) {
      found.distance[range.own] = 0;
      found.source[range.own] = range.first;
    }
    for (const std::size_t which : {0, 1}) {
      if (!has_centres(which)) continue;
      const auto place = shape.places_in_parent(node.children[which]);
      for (std::size_t i = 0; i < place.size(); ++i) {
        if (below[which].distance[i] >= found.distance[place[i]]) continue;
        found.distance[place[i]] = below[which].distance[i];
        found.source[place[i]] = below[which].source[i];
      }
    }
    const std::size_t separator = node.separator_size();
    const Nearest<Lane> arriving = no_sources<Lane>(workspace, separator);
    std::copy_n(found.distance + front.boundary_size, separator, arriving.distance);
    std::copy_n(found.source + front.boundary_size, separator, arriving.source);
    kernels.push(arriving, longer_direction(front, workspace), separator, found);
    keep(node, found.from(front.boundary_size));
  }

  void down(std::uint32_t index, Nearest<Lane> above, Executor& executor) const {
    const Node& node = shape.node(index);
    const Front& front = shape.fronts[index];
    Workspace workspace(executor.scratch());
    const Nearest<Lane> found = no_sources<Lane>(workspace, front.size);
    const auto place = shape.places_in_parent(index);
    for (std::size_t i = 0; i < place.size(); ++i) {
      found.distance[i] = above.distance[place[i]];
      found.source[i] = above.source[place[i]];
    }
    const Nearest<Lane> own = found.from(place.size());
    for (std::uint32_t i = 0; !centres.of_node[index].empty() && i < node.separator_size(); ++i) {
      own.distance[i] = nearest[node.begin + i].distance;
      own.source[i] = nearest[node.begin + i].centre;
    }
    const Rows<Lane> separator = longer_direction(front, workspace);
    for_rows(executor, node.separator_size(), 2 * place.size(), [&](auto begin, auto end) {
      kernels.pull(own.from(begin), separator.from(begin), end - begin, found, place.size());
    });
    keep(node, own);
    for_children(shape.subdivision, node, executor,
                 [&](auto /*which*/, auto child, Executor& inner) { down(child, found, inner); });
  }
};

double median_offset(std::span<const NearestCentre> nearest) {
  constexpr std::size_t samples = 1000;
  std::vector<double> sample;
  for (std::size_t i = 0; i < nearest.size(); i += nearest.size() / samples + 1)
    sample.push_back(nearest[i].distance);
  std::nth_element(sample.begin(), sample.begin() + sample.size() / 2, sample.end());
  return sample[sample.size() / 2];
}

}  // namespace

std::uint32_t centres_worth_having(const Subdivision& subdivision, double epsilon) {
  const double vertices = subdivision.order.size();
  if (vertices < least_vertices || epsilon == 0) return 0;
  const double row = subdivision.mean_exact_row();
  const double bytes =
      vertices * std::min({row_share * row, most_sums_a_vertex / row, most_bytes_a_vertex});
  const double side = std::max(centres_a_side / epsilon, fewest_a_side);
  return std::min({side * side, std::sqrt(2 * bytes), most_centres});
}

Centres choose_centres(const Shape& shape, const Customisation& customisation, std::uint32_t most,
                       Executor& executor) {
  const Subdivision& subdivision = shape.subdivision;
  std::span<const Node> nodes = subdivision.nodes;
  Centres centres{std::vector<Centres::Range>(nodes.size()), {}};
  std::vector<std::uint32_t> cells = cells_of(subdivision, customisation.typical_distance, most);
  for_ranges(executor, cells.size(), 128, [&](std::size_t begin, std::size_t end) {
    for (std::uint32_t& index : std::span(cells).subspan(begin, end - begin)) {
      // The node after one with an empty separator is its first child.
      while (nodes[index].separator_size() == 0) ++index;
      const auto middle = [&](const auto& rows) {
        return middle_of(rows, shape.fronts[index], customisation.typical_distance[index]);
      };
      centres.of_node[index].own = std::visit(middle, customisation.shortcuts);
    }
  });
  number_centres(subdivision, 0, 0, centres);
  return centres;
}

Buffer<NearestCentre> nearest_centres(const Shape& shape, const Customisation& customisation,
                                      const Centres& centres, Executor& executor) {
  Buffer<NearestCentre> nearest(shape.subdivision.order.size());
  const auto both_passes = [&]<class Lane>(const FrontRows<Lane>& rows) {
    const Passes<Lane> passes{shape, rows, centres, nearest};
    Workspace workspace(executor.scratch());
    passes.up(0, no_sources<Lane>(workspace, shape.fronts[0].size), executor);
    passes.down(0, {}, executor);
  };
  std::visit(both_passes, customisation.shortcuts);
  return nearest;
}

Buffer<index::CentreOffset> centre_offsets(const Shape& shape,
                                           std::span<const NearestCentre> nearest,
                                           const CentreBudget& budget, Executor& executor) {
  Buffer<index::CentreOffset> offsets(nearest.size());
  for_all(executor, nearest.size(), [&](std::size_t i) {
    offsets[shape.subdivision.order[i]] = {static_cast<std::uint16_t>(nearest[i].centre),
                                           budget.offset(nearest[i].distance)};
  });
  return offsets;
}

std::optional<CentrePlan> plan_centres(const Shape& shape, const Customisation& customisation,
                                       double epsilon, std::uint32_t most, Executor& executor) {
  if (most == 0) return std::nullopt;
  Centres centres = choose_centres(shape, customisation, most, executor);
  const Buffer<NearestCentre> nearest = nearest_centres(shape, customisation, centres, executor);
  const auto budget = budget_centres(whole_requirement(customisation, epsilon),
                                     median_offset(nearest), customisation.typical_distance[0]);
  if (!budget) return std::nullopt;
  return CentrePlan{std::move(centres), *budget, centre_offsets(shape, nearest, *budget, executor)};
}

}  // namespace keyportal::stages
