// Whether a vertex stores a block, and whether it can borrow a portal from it, both depend only on
// its least distance to the block. That least distance can be swept like any other, since rounding
// keeps the order of sums. So this pass is the sweep by products with one lane for each block in
// place of sixteen, and it comes to the very same decisions.
//
// The least distances of the two ways of a directed graph may belong to different portals. So there
// a node takes none of its ancestors' portals as its own, and both ways choose alike.
#include "stages/fill/plan_rows.hpp"

#include <algorithm>

#include "stages/plan/portals.hpp"
#include "stages/support/kernels/blocks.hpp"
#include "stages/support/kernels/min_plus.hpp"

namespace keyportal::stages {
namespace {

/// For each place of a front, its least distance to each block that is still in reach.
template <class Lane>
struct BlockMinima {
  Rows<Lane> rows;
  std::size_t blocks = 0;
  std::uint32_t end_column = 0;
};

template <class Lane>
class Planner {
 public:
  Planner(const Shape& shape, const Customisation& customisation, const FrontRows<Lane>& both_ways,
          std::span<const std::uint8_t> highest, std::size_t number, ScaleRows& result)
      : shape_(shape),
        customisation_(customisation),
        both_ways_(both_ways),
        distances_(both_ways.of(result.way)),
        highest_(highest),
        number_(number),
        result_(result),
        radius_(result.scale.radius),
        reach_(result.scale.reach) {}

  void visit(std::uint32_t index, const BlockMinima<Lane>& parent, PoolWriter& writer,
             Executor& executor) const {
    const Node& node = shape_.node(index);
    const Front& front = shape_.fronts[index];
    enter_node(executor, "portals", node.size(), node.level());
    Workspace workspace(executor.scratch());
    const bool has_portals = highest_[index] >= number_;
    const bool measured =
        !dense() || (has_portals && result_.scale.radius > 0 && !both_ways_.directed());
    BlockMinima<Lane> own{{}, 0, parent.end_column};
    if (measured) own = inherit(index, parent, has_portals, workspace, executor);
    std::span<const std::uint32_t> portals;
    if (has_portals) {
      portals = result_.scale.radius == 0 ? customisation_.path(front)
                                          : choose_portals(front, own, workspace, writer);
    }
    if (measured) add_portals(index, portals, own, workspace);
    own.end_column = parent.end_column + portals.size();
    size_rows(index, portals, own);
    for_children(shape_.subdivision, node, executor, [&](auto /*which*/, auto child, auto& task) {
      with_writer(node, *result_.pool, writer, [&](auto& next) { visit(child, own, next, task); });
    });
  }

 private:
  /// Below a node of this size, dropping blocks would save no whole vector.
  static constexpr std::uint32_t least_vertices_to_drop = 256;

  [[nodiscard]] bool dense() const { return result_.density == Density::dense; }

  BlockMinima<Lane> inherit(std::uint32_t index, const BlockMinima<Lane>& parent, bool has_portals,
                            Workspace& workspace, Executor& executor) const {
    const Front& front = shape_.fronts[index];
    const auto places = shape_.places_in_parent(index);
    const bool drop = !dense() && shape_.node(index).size() >= least_vertices_to_drop;
    const auto live = drop ? live_blocks(places, parent, workspace) : std::span<std::uint32_t>();
    const std::size_t blocks = drop ? live.size() : parent.blocks;
    const std::size_t room = blocks_for(parent.end_column + (has_portals ? front.path_size() : 0)) -
                             blocks_for(parent.end_column);
    const Rows<Lane> rows = take_rows<Lane>(workspace, front.size, blocks + room);
    if (drop) {
      for (std::size_t i = 0; i < places.size(); ++i) {
        for (std::size_t j = 0; j < blocks; ++j) rows[i][j] = parent.rows[places[i]][live[j]];
      }
      kernels_.pad(rows, places.size(), blocks, rows.stride);
    } else {
      kernels_.gather_rows(parent.rows, places, padded(blocks), rows);
    }
    min_plus<Lane>({rows.from(places.size()), Scalars<Lane>::of(distances_.separator(front)), rows,
                    front.separator_size(), places.size(), rows.stride, true},
                   executor);
    return {rows, blocks, parent.end_column};
  }

  /// Those in reach of the boundary, and always one that is still being filled.
  std::span<std::uint32_t> live_blocks(std::span<const std::uint32_t> places,
                                       const BlockMinima<Lane>& parent,
                                       Workspace& workspace) const {
    const auto live = workspace.take<std::uint32_t>(parent.blocks);
    std::size_t count = 0;
    for (std::size_t block = 0; block < parent.blocks; ++block) {
      const bool open = block + 1 == parent.blocks && parent.end_column % block_entries != 0;
      const auto in_reach = [&](std::uint32_t place) {
        return parent.rows[place][block] <= reach_;
      };
      if (open || std::any_of(places.begin(), places.end(), in_reach)) live[count++] = block;
    }
    return live.first(count);
  }

  std::span<const std::uint32_t> choose_portals(const Front& front, const BlockMinima<Lane>& minima,
                                                Workspace& workspace, PoolWriter& writer) const {
    const std::span<const std::uint32_t> path = customisation_.path(front);
    const auto uncovered = workspace.take<std::uint32_t>(path.size());
    const auto end = std::copy_if(path.begin(), path.end(), uncovered.begin(), [&](auto place) {
      return both_ways_.directed() ||
             kernels_.count_within(minima.rows[place], minima.blocks, radius_) == 0;
    });
    const auto net = choose_net(uncovered.first(end - uncovered.begin()), [&](auto centre) {
      return [trip = both_ways_.round_trips(front, centre), this](auto v) {
        return trip(v) <= 2 * radius_;
      };
    });
    const auto kept = writer.allocate<std::uint32_t>(net.size());
    std::copy(net.begin(), net.end(), kept.begin());
    return kept;
  }

  void add_portals(std::uint32_t index, std::span<const std::uint32_t> portals,
                   BlockMinima<Lane>& minima, Workspace& workspace) const {
    if (portals.empty()) return;
    const Front& front = shape_.fronts[index];
    Lane* const least = take_rows<Lane>(workspace, 1, front.size).data;
    const std::size_t first_row = shape_.node(index).leaf() ? front.boundary_size : 0;
    const bool from_own_rows = is_separator_in_order(front, portals);
    for (std::size_t first = 0, end = 0; first < portals.size(); first = end) {
      const std::size_t filled = (minima.end_column + first) % block_entries;
      end = std::min(first + block_entries - filled, portals.size());
      minima.blocks += filled == 0 ? 1 : 0;
      kernels_.least_of_rows(both_ways_.of(opposite(result_.way)).separator(front),
                             front.boundary_size, portals.subspan(first, end - first), least);
      for (std::size_t row = front.boundary_size; from_own_rows && row < front.size; ++row) {
        const Lane* const to_separator = distances_.from(front, row) + front.boundary_size;
        least[row] = *std::min_element(to_separator + first, to_separator + end);
      }
      for (std::size_t row = first_row; row < front.size; ++row) {
        Lane& lane = minima.rows[row][minima.blocks - 1];
        lane = std::min(lane, least[row]);
      }
    }
  }

  void size_rows(std::uint32_t index, std::span<const std::uint32_t> portals,
                 const BlockMinima<Lane>& minima) const {
    const Front& front = shape_.fronts[index];
    check_columns(minima.end_column);
    NodeRows node{static_cast<std::uint32_t>(minima.end_column - portals.size()),
                  minima.end_column,
                  0,
                  0,
                  nullptr,
                  nullptr};
    RowSize* const sizes = result_.of_position.data() + shape_.node(index).begin;
    for (std::size_t i = 0; i < front.separator_size(); ++i) {
      const std::uint32_t blocks =
          dense()
              ? blocks_for(minima.end_column)
              : kernels_.count_within(minima.rows[front.boundary_size + i], minima.blocks, reach_);
      sizes[i] = {blocks, 0};
      node.blocks += blocks;
      node.most_blocks = std::max(node.most_blocks, blocks);
    }
    for (const std::uint32_t place : portals) sizes[place - front.boundary_size].is_portal = true;
    result_.of_node[index] = node;
    result_.portals[index] = portals.data();
  }

  const Shape& shape_;
  const Customisation& customisation_;
  const FrontRows<Lane>& both_ways_;
  const FrontRows<Lane>& distances_;
  std::span<const std::uint8_t> highest_;
  std::size_t number_;
  ScaleRows& result_;
  Lane radius_;
  Lane reach_;
  BlockKernels<Lane> kernels_ = block_kernels<Lane>();
};

ScaleRows plan_scale(const Shape& shape, std::shared_ptr<const Customisation> customisation,
                     const DefaultScales& scales, std::size_t scale, Way way, Executor& executor) {
  const std::size_t nodes = shape.subdivision.nodes.size();
  const std::size_t vertices = shape.subdivision.order.size();
  constexpr std::string_view purpose = "the sizes of the rows";
  ScaleRows result{scales.all[scale],
                   scale + 1 == scales.all.size() ? Density::dense : Density::sparse,
                   Buffer<NodeRows>(nodes), std::make_unique<Pool>(executor.memory(), purpose)};
  result.charge = {executor.memory(), (sizeof(NodeRows) + 8) * nodes + sizeof(RowSize) * vertices,
                   purpose};
  result.way = way;
  // A sweep sees one way alone, and so cannot tell which portal a round trip reaches.
  result.marks_fronts = customisation->ways().size() == 1;
  result.of_position.resize(vertices);
  result.portals.resize(nodes);
  const auto plan = [&]<class Lane>(const FrontRows<Lane>& distances) {
    PoolWriter writer(*result.pool);
    Planner<Lane>(shape, *customisation, distances, scales.highest, scale, result)
        .visit(0, {}, writer, executor);
  };
  std::visit(plan, customisation->shortcuts);
  if (result.scale.key_lines)
    return sweep_planned(shape, *customisation, std::move(result), executor);
  return stream_planned(shape, std::move(customisation), std::move(result));
}

}  // namespace

std::vector<ScaleRows> plan_rows(const Shape& shape,
                                 const std::shared_ptr<const Customisation>& customisation,
                                 const DefaultScales& scales, Executor& executor) {
  const std::size_t count = scales.all.size();
  std::vector<ScaleRows> rows(count * customisation->ways().size());
  for_items(executor, true, rows.size(), [&](std::size_t item, Executor& inner) {
    const std::size_t scale = item % count;
    const Way way = customisation->ways()[item / count];
    inner.enter_scale(scale, rows.size());
    rows[item] = plan_scale(shape, customisation, scales, scale, way, inner);
  });
  return rows;
}

}  // namespace keyportal::stages
