// Whether a vertex stores a block depends only on its least distance to the block. That least
// distance can be swept like any other, since rounding keeps the order of sums. So this pass is the
// sweep by products with one lane for each block in place of sixteen, and it comes to the very same
// decisions.
#include <algorithm>

#include "stages/plan/scale_plan.hpp"
#include "stages/support/kernels/blocks.hpp"
#include "stages/support/kernels/min_plus.hpp"

namespace keyportal::stages {
namespace {

/// For each place of a front, its least distance to each block that is still in reach.
template <class Lane>
struct BlockMinima {
  Rows<Lane> rows;
  std::size_t blocks = 0;
};

template <class Lane>
struct SizingPass {
  /// Below a node of this size, dropping blocks would save no whole vector.
  static constexpr std::uint32_t least_vertices_to_drop = 256;

  const Shape& shape;
  const FrontRows<Lane>& distances;
  /// A portal's row of these has the distances to it.
  const FrontRows<Lane>& turned;
  const ScalePlan& plan;
  std::span<std::uint32_t> sizes;
  Lane reach = plan.scale.reach;
  const BlockKernels<Lane>& kernels = block_kernels<Lane>();

  void visit(std::uint32_t index, const BlockMinima<Lane>& parent, Executor& executor) const {
    const Node& node = shape.node(index);
    enter_node(executor, "portals", node.size(), node.level());
    Workspace workspace(executor.scratch());
    BlockMinima<Lane> own = inherit(index, parent, workspace, executor);
    add_portals(index, own, workspace);
    const Rows<Lane> separator = own.rows.from(shape.fronts[index].boundary_size);
    for (std::size_t i = 0; i < node.separator_size(); ++i)
      sizes[node.begin + i] = kernels.count_within(separator[i], own.blocks, reach);
    for_children(shape.subdivision, node, executor,
                 [&](auto /*which*/, auto child, Executor& inner) { visit(child, own, inner); });
  }

  BlockMinima<Lane> inherit(std::uint32_t index, const BlockMinima<Lane>& parent,
                            Workspace& workspace, Executor& executor) const {
    const Front& front = shape.fronts[index];
    const auto places = shape.places_in_parent(index);
    const bool drop = shape.node(index).size() >= least_vertices_to_drop;
    const auto live = drop ? live_blocks(index, parent, workspace) : std::span<std::uint32_t>();
    const std::size_t blocks = drop ? live.size() : parent.blocks;
    const std::size_t room =
        blocks_for(plan.columns[index].end) - blocks_for(plan.columns[index].first);
    const Rows<Lane> rows = take_rows<Lane>(workspace, front.size, blocks + room);
    if (drop) {
      for (std::size_t i = 0; i < places.size(); ++i) {
        for (std::size_t j = 0; j < blocks; ++j) rows[i][j] = parent.rows[places[i]][live[j]];
      }
      kernels.pad(rows, places.size(), blocks, rows.stride);
    } else {
      kernels.gather_rows(parent.rows, places, padded(blocks), rows);
    }
    min_plus<Lane>({rows.from(places.size()), Scalars<Lane>::of(distances.separator(front)), rows,
                    front.separator_size(), places.size(), rows.stride, true},
                   executor);
    return {rows, blocks};
  }

  /// Those in reach of the boundary, and always one that is still being filled.
  std::span<std::uint32_t> live_blocks(std::uint32_t index, const BlockMinima<Lane>& parent,
                                       Workspace& workspace) const {
    const auto places = shape.places_in_parent(index);
    const auto live = workspace.take<std::uint32_t>(parent.blocks);
    std::size_t count = 0;
    for (std::size_t block = 0; block < parent.blocks; ++block) {
      const bool open =
          block + 1 == parent.blocks && plan.columns[index].first % block_entries != 0;
      const auto in_reach = [&](std::uint32_t place) { return parent.rows[place][block] <= reach; };
      if (open || std::any_of(places.begin(), places.end(), in_reach)) live[count++] = block;
    }
    return live.first(count);
  }

  void add_portals(std::uint32_t index, BlockMinima<Lane>& minima, Workspace& workspace) const {
    const Front& front = shape.fronts[index];
    const auto portals = plan.portals_of(shape, index);
    Lane* const least = take_rows<Lane>(workspace, 1, front.size).data;
    const std::size_t first_row = shape.node(index).leaf() ? front.boundary_size : 0;
    const bool from_own_rows = is_separator_in_order(front, portals);
    for (std::size_t first = 0, end = 0; first < portals.size(); first = end) {
      const std::size_t filled = (plan.columns[index].first + first) % block_entries;
      end = std::min(first + block_entries - filled, portals.size());
      minima.blocks += filled == 0 ? 1 : 0;
      kernels.least_of_rows(turned.separator(front), front.boundary_size,
                            portals.subspan(first, end - first), least);
      for (std::size_t row = front.boundary_size; from_own_rows && row < front.size; ++row) {
        const Lane* const to_separator = distances.from(front, row) + front.boundary_size;
        least[row] = *std::min_element(to_separator + first, to_separator + end);
      }
      for (std::size_t row = first_row; row < front.size; ++row) {
        Lane& lane = minima.rows[row][minima.blocks - 1];
        lane = std::min(lane, least[row]);
      }
    }
  }
};

}  // namespace

Buffer<std::uint32_t> size_rows(const Products& products, const ScalePlan& plan,
                                Executor& executor) {
  Buffer<std::uint32_t> sizes(plan.roles.size());
  const auto run = [&]<class Lane>(const FrontRows<Lane>& rows) {
    SizingPass<Lane>{products.shape, rows.of(products.direction),
                     rows.of(opposite(products.direction)), plan, sizes}
        .visit(0, {}, executor);
  };
  std::visit(run, products.customisation.shortcuts);
  return sizes;
}

}  // namespace keyportal::stages
