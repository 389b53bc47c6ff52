// The shortest path between two centres lies inside the node of the topmost separator that it
// meets. So a pass up the subdivision finds the distances from each separator to the centres in its
// node, and the table is the least, over the nodes, of that matrix times its own transpose.
#include "stages/classes/class_table.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "stages/lanes/blocks.hpp"
#include "stages/lanes/min_plus.hpp"

namespace keyportal::stages {
namespace {

/// Times 1 / epsilon: the side of a square of centres that answers about nine pairs in ten.
constexpr double centres_a_side = 9;
/// The table's bytes for each vertex, as a share of an exact row's.
constexpr double row_share = 0.4;
/// Filling in a byte takes a sum for each vertex of some separators. This bounds the bytes for each
/// vertex times the exact row, so that the table stays a small share of the build.
constexpr double most_sums_a_vertex = 75'000;
constexpr double most_bytes_a_vertex = 120;
constexpr double most_classes = 12'000;
/// Below this, a whole oracle is about as near to the processor as its table would be.
constexpr std::uint32_t least_vertices = 4096;

std::size_t first_column(const Centres::Range& range) {
  return range.first / block_entries * block_entries;
}
std::size_t columns(const Centres::Range& range) { return padded(range.end) - first_column(range); }

template <class Lane>
class CentreDistances {
 public:
  CentreDistances(const Subdivision& subdivision, const Fronts& fronts, const Centres& centres,
                  Executor& executor)
      : subdivision_(subdivision),
        fronts_(fronts),
        centres_(centres),
        from_separator_(subdivision.nodes.size()) {
    climb(0, executor);
  }

  /// Lowers out[i - begin][j] to the distance of centres i and j, for begin <= i < end and j < end.
  void lower(std::uint32_t index, std::uint32_t begin, std::uint32_t end, Rows<Lane> out,
             Executor& executor) const {
    const Centres::Range& range = centres_.of_node[index];
    const std::uint32_t first = std::max(begin, range.first);
    const std::uint32_t last = std::min(end, range.end);
    if (first >= last) return;
    const Rows<Lane> known = *from_separator_[index];
    min_plus<Lane>(
        {out.from(first - begin, first_column(range)),
         Scalars<Lane>::transposed(known.from(0, first - first_column(range))), known, last - first,
         fronts_.of_node[index].separator_size(), padded(last) - first_column(range)},
        executor);
    for (const std::uint32_t child : subdivision_.nodes[index].children) {
      if (child != none) lower(child, begin, end, out, executor);
    }
  }

 private:
  /// Returns a row for each boundary vertex, with a column for each centre in the node.
  Matrix<Lane> climb(std::uint32_t index, Executor& executor) {
    const Node& node = subdivision_.nodes[index];
    const Front& front = fronts_.of_node[index];
    const Centres::Range& range = centres_.of_node[index];
    std::array<Matrix<Lane>, 2> below;
    for_children(node, executor, [&](std::size_t which, std::uint32_t child, Executor& inner) {
      if (!centres_.of_node[child].empty()) below[which] = climb(child, inner);
    });
    Matrix<Lane> boundary(front.boundary_size(), columns(range), executor);
    fill_unreached(boundary, front.boundary_size(), executor);
    from_separator_[index] =
        std::make_unique<Matrix<Lane>>(front.separator_size(), columns(range), executor);
    const Rows<Lane> separator = *from_separator_[index];
    fill_unreached(separator, front.separator_size(), executor);
    for (std::size_t i = 0; range.own != none && i < front.separator_size(); ++i) {
      separator[i][range.first % block_entries] = front.separator<Lane>()[i][range.own];
    }
    for (const std::size_t which : {0, 1}) {
      if (below[which].data == nullptr) continue;
      const std::size_t column =
          first_column(centres_.of_node[node.children[which]]) - first_column(range);
      add_child(front, fronts_.of_node[node.children[which]].in_parent, below[which],
                boundary.from(0, column), separator.from(0, column), executor);
    }
    min_plus<Lane>({boundary, Scalars<Lane>::transposed(front.separator<Lane>()), separator,
                    front.boundary_size(), front.separator_size(), columns(range)},
                   executor);
    return boundary;
  }

  static void add_child(const Front& front, std::span<const std::uint32_t> place, Rows<Lane> child,
                        Rows<Lane> boundary, Rows<Lane> separator, Executor& executor) {
    const std::size_t rows = front.separator_size();
    const Matrix<Lane> to_child(rows, place.size(), executor);
    for_ranges(executor, rows, rows_a_task(place.size()), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        for (std::size_t j = 0; j < place.size(); ++j)
          to_child[i][j] = front.separator<Lane>()[i][place[j]];
      }
    });
    min_plus<Lane>(
        {separator, Scalars<Lane>::of(to_child), child, rows, place.size(), child.stride},
        executor);
    for_ranges(executor, place.size(), rows_a_task(child.stride), [&](auto begin, auto end) {
      for (std::size_t j = begin; j < end && place[j] < front.boundary_size(); ++j) {
        Lane* row = boundary[place[j]];
        std::transform(row, row + child.stride, child[j], row,
                       [](Lane a, Lane b) { return std::min(a, b); });
      }
    });
  }

  const Subdivision& subdivision_;
  const Fronts& fronts_;
  const Centres& centres_;
  std::vector<std::unique_ptr<Matrix<Lane>>> from_separator_;
};

template <class Lane>
void fill_entries(const CentreDistances<Lane>& distances, const Encoder& encoder, ClassTable& table,
                  Executor& executor) {
  constexpr std::uint32_t tile = 64;
  std::vector<std::uint16_t> blocks(blocks_for(table.classes));
  std::iota(blocks.begin(), blocks.end(), 0);
  const BlockKernels<Lane> kernels = block_kernels<Lane>();
  const std::uint32_t tiles = (table.classes + tile - 1) / tile;
  for_items(executor, true, tiles, [&](std::size_t item, Executor& inner) {
    const std::uint32_t begin = (tiles - 1 - item) * tile;
    const std::uint32_t end = std::min(begin + tile, table.classes);
    const Matrix<Lane> rows(end - begin, end, inner);
    fill_unreached(rows, end - begin, inner);
    distances.lower(0, begin, end, rows, inner);
    Buffer<std::uint8_t> row(rows.stride);
    for (std::size_t i = begin; i < end; ++i) {
      kernels.encode(rows[i - begin], std::span(blocks).first(blocks_for(end)), encoder,
                     reinterpret_cast<std::byte*>(row.data()));
      std::copy_n(row.begin(), i + 1, table.entries.begin() + i * (i + 1) / 2);
    }
  });
}

double median_offset(std::span<const NearestCentre> nearest) {
  std::vector<double> sample;
  for (std::size_t i = 0; i < nearest.size(); i += nearest.size() / 1000 + 1)
    sample.push_back(nearest[i].distance);
  std::nth_element(sample.begin(), sample.begin() + sample.size() / 2, sample.end());
  return sample[sample.size() / 2];
}

}  // namespace

std::uint32_t classes_worth_having(const Subdivision& subdivision, double epsilon) {
  const double vertices = subdivision.order.size();
  if (vertices < least_vertices || epsilon == 0) return 0;
  const double row = subdivision.mean_exact_row();
  const double bytes =
      vertices * std::min({row_share * row, most_sums_a_vertex / row, most_bytes_a_vertex});
  const double side = std::max(centres_a_side / epsilon, 40.0);
  return std::min({side * side, std::sqrt(2 * bytes), most_classes});
}

ClassTable tabulate_classes(const Subdivision& subdivision, const Fronts& fronts, double epsilon,
                            std::uint32_t most, Executor& executor) {
  const Centres centres = choose_centres(subdivision, fronts, most, executor);
  const Buffer<NearestCentre> nearest = nearest_centres(subdivision, fronts, centres, executor);
  const auto budget =
      settle_classes({epsilon, 0, fronts.diameter_bound, fronts.lengths.shortest, fronts.precision},
                     median_offset(nearest), fronts.of_node[0].spread);
  if (!budget) return {};
  ClassTable table{
      centres.count(),
      budget->offset_unit,
      budget->bounds,
      {},
      {},
      std::make_unique<Pool>(executor.memory(), "the table of classes", "a higher memory limit")};
  table.members = table.pool->allocate<index::ClassMember>(nearest.size());
  table.entries =
      table.pool->allocate<std::uint8_t>(std::size_t{table.classes} * (table.classes + 1) / 2);
  for_ranges(executor, nearest.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      table.members[subdivision.order[i]] = {static_cast<std::uint16_t>(nearest[i].centre),
                                             budget->offset(nearest[i].distance)};
    }
  });
  with_lane(fronts.precision, [&]<class Lane>(Lane) {
    fill_entries(CentreDistances<Lane>(subdivision, fronts, centres, executor), budget->encoder,
                 table, executor);
  });
  return table;
}

}  // namespace keyportal::stages
