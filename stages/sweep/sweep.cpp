// A node takes its boundary's rows from its parent. Every path from the separator to an ancestor's
// portal passes the boundary, so one product with the shortcuts gives the separator's rows. The
// shortcuts themselves are the columns of the node's own portals.
#include "stages/sweep/sweep.hpp"

#include <keyportal/errors.hpp>
#include <numeric>

#include "stages/lanes/blocks.hpp"
#include "stages/lanes/min_plus.hpp"
#include "stages/portals/portals.hpp"

namespace keyportal::stages {
namespace {

constexpr std::size_t most_columns = (std::size_t{1} << 16) * block_entries;

/// The rows of a node's whole front.
template <class Lane>
struct Frame {
  Matrix<Lane> rows;
  std::vector<std::uint16_t> blocks;
  std::uint32_t end_column = 0;
  std::vector<std::uint32_t> columns;
};

template <class Lane>
class Sweep {
 public:
  Sweep(const Subdivision& subdivision, const Fronts& fronts, const PortalRule& rule,
        const Sink<Lane>& sink)
      : subdivision_(subdivision), fronts_(fronts), rule_(rule), sink_(sink) {}

  void run(std::uint32_t index, const Frame<Lane>& parent, Executor& executor) const {
    const Node& node = subdivision_.nodes[index];
    enter_node(executor, "sweep", node.size(), node.level());
    const Front& front = fronts_.of_node[index];
    Frame<Lane> frame = inherit(parent, front, executor);
    const Rows<Lane> separator = frame.rows.from(front.boundary_size());
    min_plus<Lane>(
        {separator, Scalars<Lane>::of(front.separator<Lane>()), frame.rows, front.separator_size(),
         front.boundary_size(), frame.blocks.size() * block_entries, true},
        executor);
    const auto portals = choose_portals<Lane>(front, uncovered(front, frame), rule_.radius);
    // Only children read the boundary's rows again.
    add_columns(front, portals, node.leaf() ? front.boundary_size() : 0, frame);
    const auto finish = [&](std::size_t half, Executor& inner) {
      if (half == 0) {
        sink_({index, separator, frame.blocks, parent.end_column, portals, frame.columns}, inner);
        inner.advance(node.separator_size());
        return;
      }
      for_children(node, inner, [&](std::size_t /*which*/, std::uint32_t child, Executor& own) {
        run(child, frame, own);
      });
    };
    for_items(executor, node.separator_size() > 128, 2, finish);
  }

 private:
  /// The parent's blocks that are in reach, and always one that is still being filled.
  std::vector<std::uint16_t> live_blocks(const Frame<Lane>& parent, const Front& front) const {
    std::vector<std::uint16_t> live(parent.blocks.size());
    if (rule_.reach == index::infinity) {
      std::iota(live.begin(), live.end(), 0);
      return live;
    }
    const std::size_t full = live.size() - (parent.end_column % block_entries != 0 ? 1 : 0);
    std::size_t count =
        kernels_.within(parent.rows, front.in_parent, full, rule_.reach, live.data());
    if (full < live.size()) live[count++] = full;
    live.resize(count);
    return live;
  }

  Frame<Lane> inherit(const Frame<Lane>& parent, const Front& front, Executor& executor) const {
    const std::vector<std::uint16_t> live = live_blocks(parent, front);
    const std::size_t most_new =
        blocks_for(parent.end_column + front.path.size()) - blocks_for(parent.end_column);
    Frame<Lane> frame{Matrix<Lane>(front.size, (live.size() + most_new) * block_entries, executor),
                      {},
                      parent.end_column,
                      {}};
    kernels_.gather(parent.rows, front.in_parent, live, frame.rows);
    frame.blocks.reserve(live.size() + most_new);
    for (const std::size_t place : live) frame.blocks.push_back(parent.blocks[place]);
    if (rule_.radius == 0) {
      frame.columns.resize(front.size);
      for (std::size_t i = 0; i < front.boundary_size(); ++i) {
        frame.columns[i] = parent.columns[front.in_parent[i]];
      }
    }
    return frame;
  }

  std::vector<std::uint32_t> uncovered(const Front& front, const Frame<Lane>& frame) const {
    std::vector<std::uint32_t> path(front.path.begin(), front.path.end());
    if (!rule_.borrow || rule_.radius == 0) return path;
    // The blocks of one row, taken as the rows of one block, are tested all at once.
    std::vector<std::uint32_t> blocks(frame.blocks.size());
    std::iota(blocks.begin(), blocks.end(), 0);
    std::erase_if(path, [&](std::uint32_t v) {
      std::uint16_t found = 0;
      return kernels_.within({frame.rows[v], block_entries}, blocks, 1, rule_.radius, &found) > 0;
    });
    return path;
  }

  static void add_columns(const Front& front, std::span<const std::uint32_t> portals,
                          std::size_t first_row, Frame<Lane>& frame) {
    if (frame.end_column + portals.size() > most_columns) {
      throw MemoryLimitError("the graph has no small separators: over 2^20 portals for one vertex");
    }
    for (const std::uint32_t portal : portals) {
      const std::size_t lane = frame.end_column % block_entries;
      if (lane == 0) {
        for (std::size_t row = first_row; row < front.size; ++row) {
          std::fill_n(frame.rows[row] + frame.blocks.size() * block_entries, block_entries,
                      unreached<Lane>);
        }
        frame.blocks.push_back(frame.end_column / block_entries);
      }
      const Rows<Lane> column =
          frame.rows.from(0, (frame.blocks.size() - 1) * block_entries + lane);
      const Lane* from = front.from<Lane>(portal);
      for (std::size_t row = first_row; row < front.size; ++row) *column[row] = from[row];
      if (!frame.columns.empty()) frame.columns[portal] = frame.end_column;
      ++frame.end_column;
    }
  }

  const Subdivision& subdivision_;
  const Fronts& fronts_;
  PortalRule rule_;
  const Sink<Lane>& sink_;
  BlockKernels<Lane> kernels_ = block_kernels<Lane>();
};

}  // namespace

template <class Lane>
void sweep(const Subdivision& subdivision, const Fronts& fronts, const PortalRule& rule,
           const Sink<Lane>& sink, Executor& executor) {
  Sweep<Lane>(subdivision, fronts, rule, sink).run(0, {}, executor);
}

template void sweep(const Subdivision&, const Fronts&, const PortalRule&, const Sink<float>&,
                    Executor&);
template void sweep(const Subdivision&, const Fronts&, const PortalRule&, const Sink<double>&,
                    Executor&);

}  // namespace keyportal::stages
