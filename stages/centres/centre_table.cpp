// The shortest path between two centres lies inside the node of the topmost separator that it
// meets. So a pass up the subdivision finds the distances from each separator to the centres in its
// node, and the table is the least, over the nodes, of that matrix times its own transpose.
#include "stages/centres/centre_table.hpp"

#include <algorithm>
#include <cmath>

#include "stages/kernels/blocks.hpp"
#include "stages/kernels/dominance.hpp"
#include "stages/kernels/min_plus.hpp"
#include "stages/kernels/submatrix.hpp"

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

/// The columns of a node's centres, widened to whole vectors.
template <class Lane>
struct Columns {
  explicit Columns(const Centres::Range& range)
      : first(range.first / most_lanes<Lane> * most_lanes<Lane>),
        count(round_up(range.end, most_lanes<Lane>) - first) {}

  std::size_t first;
  std::size_t count;
};

template <class Lane>
struct Climb {
  const Shape& shape;
  const FrontRows<Lane>& rows;
  const CentreTable& table;
  BlockKernels<Lane> kernels = block_kernels<Lane>();

  /// Fills `boundary`: a row for each boundary vertex, with a column for each centre in the node.
  void run(std::uint32_t index, Rows<Lane> boundary, Executor& executor) const {
    const Node& node = shape.node(index);
    const Front& front = shape.fronts[index];
    const auto& ranges = table.centres.of_node;
    const Columns<Lane> columns(ranges[index]);
    Workspace workspace(executor.scratch());
    std::array<Rows<Lane>, 2> below;
    for (const std::size_t which : {0, 1}) {
      const std::uint32_t child = node.children[which];
      if (child == none || ranges[child].empty()) continue;
      below[which] = take_rows<Lane>(workspace, shape.fronts[child].boundary_size,
                                     Columns<Lane>(ranges[child]).count);
    }
    for_children(shape.subdivision, node, executor, [&](auto which, auto child, Executor& inner) {
      if (below[which].stride > 0) run(child, below[which], inner);
    });
    const Rows<Lane> separator = take_rows<Lane>(workspace, front.separator_size(), columns.count);
    fill_unreached(boundary, front.boundary_size, executor);
    fill_unreached(separator, front.separator_size(), executor);
    for (std::size_t i = 0; ranges[index].own != none && i < front.separator_size(); ++i) {
      separator[i][ranges[index].first - columns.first] =
          rows.separator(front)[i][ranges[index].own];
    }
    for (const std::size_t which : {0, 1}) {
      if (below[which].stride == 0 || shape.fronts[node.children[which]].boundary_size == 0)
        continue;
      const std::size_t column = Columns<Lane>(ranges[node.children[which]]).first - columns.first;
      add_child(front, shape.places_in_parent(node.children[which]), below[which],
                front.boundary_size == 0 ? boundary : boundary.from(0, column),
                separator.from(0, column), executor);
    }
    min_plus<Lane>({boundary, Scalars<Lane>::transposed(rows.separator(front)), separator,
                    front.boundary_size, front.separator_size(), columns.count},
                   executor);
    store(index, separator, executor);
  }

  /// A path from a centre in the child that stays inside the node reaches the separator, or else
  /// the boundary, straight from the child.
  void add_child(const Front& front, std::span<const std::uint32_t> places, Rows<Lane> child,
                 Rows<Lane> boundary, Rows<Lane> separator, Executor& executor) const {
    const std::size_t outer =
        std::lower_bound(places.begin(), places.end(), front.boundary_size) - places.begin();
    const auto inner = places.subspan(outer);
    Workspace workspace(executor.scratch());
    // A child mostly touches the whole separator.
    Rows<Lane> from_inner = rows.separator(front);
    if (inner.size() < front.separator_size()) {
      from_inner = take_rows<Lane>(workspace, inner.size(), front.size);
      for (std::size_t i = 0; i < inner.size(); ++i) {
        std::copy_n(rows.from(front, inner[i]), front.size, from_inner[i]);
      }
    }
    min_plus<Lane>({separator, Scalars<Lane>::transposed(from_inner.from(0, front.boundary_size)),
                    child.from(outer), front.separator_size(), inner.size(), child.stride},
                   executor);
    for_rows(executor, outer, child.stride, [&](std::size_t begin, std::size_t end) {
      for (std::size_t j = begin; j < end; ++j) {
        Lane* row = boundary[places[j]];
        std::transform(row, row + child.stride, child[j], row,
                       [](Lane a, Lane b) { return std::min(a, b); });
      }
    });
  }

  void store(std::uint32_t index, Rows<Lane> separator, Executor& executor) const {
    const Centres::Range& range = table.centres.of_node[index];
    const Rows<Units> stored = table.to_centres[index];
    const std::size_t skipped = Columns<Lane>(range).first - Columns<Units>(range).first;
    for_rows(executor, shape.node(index).separator_size(), stored.stride,
             [&](auto begin, auto end) {
               kernels.to_units(separator.from(begin), end - begin, table.budget.units_scale,
                                stored.from(begin), skipped);
             });
  }
};

void allocate_rows(const Shape& shape, CentreTable& table, Executor& executor) {
  const auto& ranges = table.centres.of_node;
  table.to_centres.resize(ranges.size());
  std::size_t lanes = 0;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    table.to_centres[i].stride = Columns<Units>(ranges[i]).count;
    lanes += table.to_centres[i].stride * shape.node(i).separator_size();
  }
  table.storage = Allocation(executor.memory(), lanes * sizeof(Units), "the table of centres");
  touch_pages(table.storage.bytes(), executor);
  auto* next = reinterpret_cast<Units*>(table.storage.bytes().data());
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    table.to_centres[i].data = next;
    next = table.to_centres[i][shape.node(i).separator_size()];
  }
}

/// Lowers out[i - begin][j] to the distance of centres i and j, for begin <= i < end and j < end.
/// `begin` and the rows of `out` are whole vectors.
void lower(const Shape& shape, const CentreTable& table, std::uint32_t index, std::uint32_t begin,
           std::uint32_t end, Rows<Units> out, Executor& executor) {
  // About twice the side of a tile's centres on a mesh. A shorter separator has few dominated rows.
  constexpr std::size_t least_to_sift = 160;
  const Centres::Range& range = table.centres.of_node[index];
  const std::uint32_t first = std::max(begin, range.first);
  const std::uint32_t last = std::min(end, range.end);
  if (first >= last) return;
  const Rows<Units> known = table.to_centres[index];
  const Columns<Units> columns({range.first, last});
  const std::size_t inner = shape.node(index).separator_size();
  if (inner >= least_to_sift) {
    const Columns<Units> rows({first, last});
    sifted_min_plus(
        {out.from(rows.first - begin, columns.first), known.from(0, rows.first - columns.first),
         known, rows.count, inner, columns.count},
        executor.scratch());
  } else {
    min_plus<Units>({out.from(first - begin, columns.first),
                     Scalars<Units>::transposed(known.from(0, first - columns.first)), known,
                     last - first, inner, columns.count},
                    executor);
  }
  for (const std::uint32_t child : shape.node(index).children) {
    if (child != none) lower(shape, table, child, begin, end, out, executor);
  }
}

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

std::optional<CentreTable> centre_table(const Shape& shape, const Shortcuts& shortcuts,
                                        double epsilon, std::uint32_t most, Executor& executor) {
  if (most == 0) return std::nullopt;
  Centres centres = choose_centres(shape, shortcuts, most, executor);
  const Buffer<NearestCentre> nearest = nearest_centres(shape, shortcuts, centres, executor);
  const auto budget = budget_centres(
      {epsilon, 0, shortcuts.diameter_bound, shortcuts.lengths.shortest, shortcuts.precision},
      median_offset(nearest), shortcuts.typical_distance[0]);
  if (!budget) return std::nullopt;
  CentreTable table{
      std::move(centres), *budget, Buffer<index::CentreOffset>(nearest.size()), {}, {}};
  for_ranges(executor, nearest.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      table.offsets[shape.subdivision.order[i]] = {static_cast<std::uint16_t>(nearest[i].centre),
                                                   budget->offset(nearest[i].distance)};
    }
  });
  allocate_rows(shape, table, executor);
  const auto climb = [&]<class Lane>(const FrontRows<Lane>& rows) {
    Climb<Lane>{shape, rows, table}.run(0, {}, executor);
  };
  std::visit(climb, shortcuts.rows);
  return table;
}

void compute_entries(const Shape& shape, const CentreTable& table, std::span<std::uint8_t> entries,
                     Executor& executor) {
  constexpr std::uint32_t band = 64;
  const std::uint32_t count = table.centres.count();
  const std::uint32_t bands = (count + band - 1) / band;
  for_items(executor, true, bands, [&](std::size_t item, Executor& inner) {
    // The longest rows go first.
    const std::uint32_t begin = (bands - 1 - item) * band;
    const std::uint32_t end = std::min(begin + band, count);
    Workspace workspace(inner.scratch());
    const auto rows = take_rows<Units>(workspace, band, Columns<Units>({0, end}).count);
    std::fill_n(rows.data, band * rows.stride, unreached<Units>);
    lower(shape, table, 0, begin, end, rows, inner);
    for (std::size_t i = begin; i < end; ++i) {
      encode_units({rows[i - begin], i + 1}, table.budget.encoder, &entries[i * (i + 1) / 2]);
    }
  });
}

}  // namespace keyportal::stages
