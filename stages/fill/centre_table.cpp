// The shortest path between two centres lies inside the node of the topmost separator that it
// meets. So a pass up the subdivision finds the distances from each separator to the centres in its
// node, and the table is the least, over the nodes, of that matrix times its own transpose. In a
// directed graph the transpose is the result of a second pass, in the other direction.
#include "stages/fill/centre_table.hpp"

#include <algorithm>

#include "stages/support/kernels/blocks.hpp"
#include "stages/support/kernels/dominance.hpp"
#include "stages/support/kernels/min_plus.hpp"
#include "stages/support/kernels/submatrix.hpp"

namespace keyportal::stages {
namespace {

/// The columns of a node's centres, widened to whole vectors.
template <class Lane>
struct Columns {
  explicit Columns(const Centres::Range& range)
      : first(range.first / most_lanes<Lane> * most_lanes<Lane>),
        count(round_up(range.end, most_lanes<Lane>) - first) {}

  std::size_t first;
  std::size_t count;
};

struct CentreTable {
  const Centres& centres;
  const CentreBudget& budget;
  /// For each node that has centres, the distances from its separator to them, and backward from
  /// them. The other nodes' are unset.
  PerDirection<Buffer<Units*>> to_centres{};
  Allocation storage{};

  [[nodiscard]] bool directed() const { return !to_centres[backward].empty(); }
};

Rows<Units> rows_to_centres(const CentreTable& table, Direction direction, std::uint32_t index) {
  return {table.to_centres[direction][index], Columns<Units>(table.centres.of_node[index]).count};
}

template <class Lane>
struct Climb {
  const Shape& shape;
  const FrontRows<Lane>& rows;
  /// Those of the opposite direction.
  const FrontRows<Lane>& turned;
  const CentreTable& table;
  Direction direction;
  const BlockKernels<Lane>& kernels = block_kernels<Lane>();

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
    min_plus<Lane>({boundary, Scalars<Lane>::transposed(turned.separator(front)), separator,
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
    Rows<Lane> from_inner = turned.separator(front);
    if (inner.size() < front.separator_size()) {
      from_inner = take_rows<Lane>(workspace, inner.size(), front.size);
      for (std::size_t i = 0; i < inner.size(); ++i) {
        std::copy_n(turned.from(front, inner[i]), front.size, from_inner[i]);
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
    const Rows<Units> stored = rows_to_centres(table, direction, index);
    const std::size_t skipped = Columns<Lane>(range).first - Columns<Units>(range).first;
    for_rows(executor, shape.node(index).separator_size(), stored.stride,
             [&](auto begin, auto end) {
               kernels.to_units(separator.from(begin), end - begin, table.budget.units_factor,
                                stored.from(begin), skipped);
             });
  }
};

void allocate_rows(const Shape& shape, std::span<const Direction> directions, CentreTable& table,
                   Executor& executor) {
  const auto& ranges = table.centres.of_node;
  const auto lanes_of = [&](std::uint32_t index) {
    return Columns<Units>(ranges[index]).count * shape.node(index).separator_size();
  };
  std::size_t lanes = 0;
  for (const std::uint32_t index : table.centres.nodes) lanes += lanes_of(index);
  table.storage = Allocation(executor.memory(), directions.size() * lanes * sizeof(Units),
                             "the table of centres");
  touch_pages(table.storage.bytes(), executor);
  auto* next = reinterpret_cast<Units*>(table.storage.bytes().data());
  for (const Direction direction : directions) {
    table.to_centres[direction].resize(ranges.size());
    for (const std::uint32_t index : table.centres.nodes) {
      table.to_centres[direction][index] = next;
      next += lanes_of(index);
    }
  }
}

/// The entries from some centres to some others. Both ranges start on whole vectors.
struct TableTile {
  Centres::Range from;
  Centres::Range to;
  Rows<Units> out;
};

Centres::Range overlap(const Centres::Range& a, const Centres::Range& b) {
  const std::uint32_t first = std::max(a.first, b.first);
  return {first, std::max(first, std::min(a.end, b.end))};
}

/// Lowers the tile to the distances along paths inside this node.
void lower(const Shape& shape, const CentreTable& table, std::uint32_t index, const TableTile& tile,
           Executor& executor) {
  // About twice the side of a tile's centres on a mesh. A shorter separator has few dominated rows.
  constexpr std::size_t least_to_sift = 160;
  const Centres::Range& range = table.centres.of_node[index];
  const Centres::Range from = overlap(tile.from, range);
  const Centres::Range to = overlap(tile.to, range);
  if (from.empty() || to.empty()) return;
  const std::size_t stored_from = Columns<Units>(range).first;
  const Rows<Units> left = rows_to_centres(table, table.directed() ? backward : forward, index);
  const Columns<Units> columns(to);
  const Rows<Units> right =
      rows_to_centres(table, forward, index).from(0, columns.first - stored_from);
  const Rows<Units> out = tile.out.from(0, columns.first - tile.to.first);
  const std::size_t inner = shape.node(index).separator_size();
  if (inner >= least_to_sift) {
    const Columns<Units> rows(from);
    sifted_min_plus({out.from(rows.first - tile.from.first), left.from(0, rows.first - stored_from),
                     right, rows.count, inner, columns.count},
                    executor.scratch());
  } else {
    min_plus<Units>({out.from(from.first - tile.from.first),
                     Scalars<Units>::transposed(left.from(0, from.first - stored_from)), right,
                     from.end - from.first, inner, columns.count},
                    executor);
  }
  for (const std::uint32_t child : shape.node(index).children) {
    if (child != none) lower(shape, table, child, tile, executor);
  }
}

/// As index::CentreTableHeader lays them out.
void compute_entries(const Shape& shape, const CentreTable& table, std::span<std::uint8_t> entries,
                     Executor& executor) {
  constexpr std::uint32_t height = 64;
  constexpr std::uint32_t width = 2048;
  const std::uint32_t count = table.centres.count();
  std::vector<TableTile> tiles;
  for (std::uint32_t row = 0; row < count; row += height) {
    const std::uint32_t end = std::min(row + height, count);
    const std::uint32_t columns = table.directed() ? count : end;
    for (std::uint32_t column = 0; column < columns; column += width)
      tiles.push_back({{row, end}, {column, std::min(column + width, columns)}, {}});
  }
  for_items(executor, true, tiles.size(), [&](std::size_t item, Executor& inner) {
    TableTile tile = tiles[item];
    Workspace workspace(inner.scratch());
    tile.out = take_rows<Units>(workspace, height, Columns<Units>(tile.to).count);
    std::fill_n(tile.out.data, height * tile.out.stride, unreached<Units>);
    lower(shape, table, 0, tile, inner);
    for (std::size_t i = tile.from.first; i < tile.from.end; ++i) {
      const std::size_t end =
          table.directed() ? tile.to.end : std::min<std::size_t>(tile.to.end, i + 1);
      const std::size_t row = table.directed() ? i * count : i * (i + 1) / 2;
      encode_units({tile.out[i - tile.from.first], end - tile.to.first}, table.budget.encoder,
                   &entries[row + tile.to.first]);
    }
  });
}

/// A vertex in a twig takes the centre of the exit that makes its offset the shortest. A tree has
/// its one exit twice.
index::CentreOffset through_exits(const Twigs& twigs, const TwigDistances& distances,
                                  const CentrePlan& plan, std::uint32_t number) {
  const index::TwigVertex& vertex = twigs.vertices[number];
  std::uint64_t best = UINT64_MAX;
  for (const std::uint32_t exit : {0, 1}) {
    const std::size_t entry = vertex.own_entries() + exit * (vertex.exit_count() - 1);
    const index::CentreOffset nearest = plan.offsets[twigs.exits[number][exit]];
    const std::uint64_t offset =
        nearest.offset + plan.budget.offset(std::max(distances.entry(entry, forward),
                                                     distances.entry(entry, backward)));
    best = std::min(best, offset << 17 | exit << 16 | nearest.centre);
  }
  return {static_cast<std::uint16_t>(best),
          static_cast<std::uint16_t>(std::min<std::uint64_t>(best >> 17, UINT16_MAX))};
}

/// Junctions and twig vertices are taken in turn, 32 vertices at a time, since a branch between the
/// two could not be predicted.
void write_offsets(const Twigs& twigs, const TwigDistances& distances, const CentrePlan& plan,
                   std::span<index::CentreOffset> offsets, Executor& executor) {
  for_ranges(executor, offsets.size(), pass_grain / 2, [&](std::size_t begin, std::size_t end) {
    for (std::uint32_t first = begin; first < end; first += 32) {
      const std::uint32_t all = (std::uint64_t{1} << std::min<std::size_t>(end - first, 32)) - 1;
      const index::JunctionRanks ranks =
          twigs.empty() ? index::JunctionRanks{all, first} : twigs.ranks[first / 32];
      const auto write = [&](std::uint32_t bits, std::uint32_t number, const auto& offset_of) {
        for (; bits != 0; bits &= bits - 1)
          offsets[first + std::countr_zero(bits)] = offset_of(number++);
      };
      write(ranks.is_junction, ranks.junctions_before,
            [&](std::uint32_t number) { return plan.offsets[number]; });
      write(all & ~ranks.is_junction, first - ranks.junctions_before,
            [&](std::uint32_t number) { return through_exits(twigs, distances, plan, number); });
    }
  });
}

}  // namespace

void write_centre_table(const Shape& shape, const Customisation& customisation,
                        const CentrePlan& plan, const index::CentreTableHeader& header,
                        std::span<std::byte> section, Executor& executor) {
  executor.enter("centres");
  write_array(plan.budget.bounds, section, header.bounds);
  write_offsets(shape.twigs, customisation.twigs, plan, in(section, header.offsets), executor);
  CentreTable table{plan.centres, plan.budget};
  allocate_rows(shape, customisation.directions(), table, executor);
  const auto climb = [&]<class Lane>(const FrontRows<Lane>& rows) {
    for_items(executor, true, rows.directions().size(), [&](std::size_t item, Executor& inner) {
      const Direction direction = rows.directions()[item];
      Climb<Lane>{shape, rows.of(direction), rows.of(opposite(direction)), table, direction}.run(
          0, {}, inner);
    });
  };
  std::visit(climb, customisation.shortcuts);
  compute_entries(shape, table, in(section, header.entries), executor);
}

}  // namespace keyportal::stages
