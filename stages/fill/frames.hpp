// What both kinds of sweep share. A sweep goes down the subdivision with a frame: for each vertex
// of the current front, a row of its distances to the portals so far. A node takes its boundary's
// rows from its parent's frame. Then its engine
//
//   1. gives the separator its rows for the ancestors' portals      (reach_ancestors),
//   2. picks portals for the part of the path that has none nearby  (path, choose_portals),
//   3. gives the whole front its columns for these                  (add_columns).
//
// A large node copies the rows that it inherits, and leaves out the blocks that are beyond reach of
// its whole boundary, as they then are of all its vertices. A small one works in its parent's rows.
#pragma once

#include <numeric>
#include <optional>

#include "stages/fill/sweep.hpp"
#include "stages/support/kernels/blocks.hpp"

namespace keyportal::stages {

template <class Lane>
struct Frame {
  /// For each place of the front. Beyond its last column a boundary's row may hold anything.
  Lane** rows = nullptr;
  /// The numbers of the blocks that each row has, and how many more would fit.
  std::span<std::uint16_t> blocks;
  std::size_t room = 0;
  std::uint32_t end_column = 0;
  /// As in SweptNode.
  std::span<std::uint32_t> columns;
  /// Whether the children may write to these rows.
  bool shared = false;

  [[nodiscard]] std::size_t lanes() const { return blocks.size() * block_entries; }
  /// Where in a row the next column goes.
  [[nodiscard]] std::size_t next_lane() const {
    return lanes() - (padded(end_column) - end_column);
  }
};

/// One node's visit. What an engine takes from the workspace lives until the subtree is swept.
template <class Lane>
struct SweepStep {
  std::uint32_t index;
  const Front& front;
  Frame<Lane> frame;
  Workspace& workspace;
  Executor& executor;
  /// The frame's rows. The boundary's are not given where they lie scattered in an ancestor's.
  std::optional<Rows<Lane>> boundary{};
  Rows<Lane> separator{};
};

/// `Engine::State` is what a node hands its children beside the frame.
template <class Lane, class Engine>
class FrameSweep {
 public:
  FrameSweep(const Shape& shape, const Engine& engine, const PortalRule& rule,
             const Sink<Lane>& sink, Pool& pool)
      : shape_(shape), engine_(engine), rule_(rule), sink_(sink), pool_(pool) {}

  void run(Executor& executor) const {
    PoolWriter writer(pool_);
    visit(0, {}, {}, writer, executor);
  }

 private:
  /// Below a node of this size copying costs more than the few blocks that it would drop. Such a
  /// subtree adds about 50 portals on a mesh, for which its rows have spare blocks.
  static constexpr std::uint32_t most_vertices_in_shared_rows = 192;
  static constexpr std::size_t spare_blocks = 4;
  /// Storing the rows of a separator this large is worth a task.
  static constexpr std::uint32_t rows_worth_a_task = 128;

  [[nodiscard]] bool has_columns() const { return rule_.columns || rule_.radius == 0; }

  void visit(std::uint32_t index, const Frame<Lane>& parent, typename Engine::State state,
             PoolWriter& writer, Executor& executor) const {
    const Node& node = shape_.node(index);
    enter_node(executor, "sweep", node.size(), node.level());
    Workspace workspace(executor.scratch());
    SweepStep<Lane> step{index, shape_.fronts[index], parent, workspace, executor};
    Frame<Lane>& frame = step.frame;
    inherit(parent, step);
    engine_.reach_ancestors(step, state);
    const std::span<const std::uint32_t> portals = portals_of(step, state);
    const std::size_t first_lane = frame.next_lane();
    add_blocks(portals.size(), frame);
    engine_.add_columns(step, state, portals, first_lane);
    kernels_.pad(step.separator, node.separator_size(), frame.next_lane(), frame.lanes());
    if (has_columns()) note_columns(portals, step);

    const SweptNode<Lane> swept{index,   step.separator, frame.blocks, parent.end_column,
                                portals, frame.columns};
    const bool fork = forks(node) && node.separator_size() > rows_worth_a_task;
    for_items(executor, fork, 2, [&](std::size_t half, Executor& inner) {
      if (half == 0) return with_writer(node, pool_, writer, [&](auto& own) { sink_(swept, own); });
      for_children(shape_.subdivision, node, inner,
                   [&](auto /*which*/, auto child, Executor& task) {
                     with_writer(node, pool_, writer,
                                 [&](auto& own) { visit(child, frame, state, own, task); });
                   });
    });
  }

  void inherit(const Frame<Lane>& parent, SweepStep<Lane>& step) const {
    const Front& front = step.front;
    Frame<Lane>& frame = step.frame;
    const auto places = shape_.places_in_parent(step.index);
    frame.rows = step.workspace.template take<Lane*>(front.size).data();
    frame.columns = step.workspace.template take<std::uint32_t>(has_columns() ? front.size : 0);
    frame.shared = shape_.node(step.index).size() <= most_vertices_in_shared_rows;
    for (std::size_t i = 0; i < places.size(); ++i) frame.rows[i] = parent.rows[places[i]];
    for (std::size_t i = 0; has_columns() && i < places.size(); ++i) {
      frame.columns[i] = parent.columns[places[i]];
    }
    const std::size_t most_new =
        blocks_for(parent.end_column + front.path_size()) - blocks_for(parent.end_column);
    if (!parent.shared || most_new > parent.room) {
      frame.room = most_new + (frame.shared ? spare_blocks : 0);
      step.boundary = copy_boundary(places, parent, frame, step.workspace);
    }
    step.separator = take_rows<Lane>(step.workspace, front.separator_size(),
                                     frame.lanes() + frame.room * block_entries);
    for (std::size_t i = 0; i < front.separator_size(); ++i) {
      frame.rows[places.size() + i] = step.separator[i];
    }
  }

  /// Keeps the parent's blocks that are in reach, and always one that is still being filled.
  Rows<Lane> copy_boundary(std::span<const std::uint32_t> places, const Frame<Lane>& parent,
                           Frame<Lane>& frame, Workspace& workspace) const {
    const auto live = workspace.take<std::uint16_t>(parent.blocks.size() + frame.room);
    std::size_t count = parent.blocks.size();
    if (rule_.drop_blocks) {
      const std::size_t full = parent.next_lane() / block_entries;
      count = kernels_.within(parent.rows, places, full, rule_.reach, live.data());
      if (full < parent.blocks.size()) live[count++] = full;
    } else {
      std::iota(live.begin(), live.end(), 0);
    }
    frame.blocks = live.first(count);
    const Rows<Lane> rows =
        take_rows<Lane>(workspace, places.size(), (count + frame.room) * block_entries);
    kernels_.gather(parent.rows, places, frame.blocks, rows);
    for (std::uint16_t& block : frame.blocks) block = parent.blocks[block];
    for (std::size_t i = 0; i < places.size(); ++i) frame.rows[i] = rows[i];
    return rows;
  }

  std::span<const std::uint32_t> portals_of(SweepStep<Lane>& step,
                                            const typename Engine::State& state) const {
    if (rule_.given) return rule_.given(step.index);
    if (rule_.radius == 0) return engine_.path(step, state);
    const Frame<Lane>& frame = step.frame;
    const auto uncovered = step.workspace.template take<bool>(step.front.size);
    kernels_.pad(step.separator, step.front.separator_size(), frame.next_lane(), frame.lanes());
    std::size_t count = 0;
    for (std::uint32_t v = step.front.first_on_path; v < step.front.size; ++v) {
      uncovered[v] = !rule_.borrow || covering_block(frame, v) == frame.blocks.size();
      count += uncovered[v] ? 1 : 0;
    }
    if (count == 0) return {};
    const std::span<const std::uint32_t> path = engine_.path(step, state);
    const auto places = step.workspace.template take<std::uint32_t>(count);
    std::copy_if(path.begin(), path.end(), places.begin(), [&](auto v) { return uncovered[v]; });
    return engine_.choose_portals(step, state, places);
  }

  [[nodiscard]] std::size_t covering_block(const Frame<Lane>& frame, std::uint32_t place) const {
    return kernels_.last_within(frame.rows[place], frame.blocks.size(), rule_.radius);
  }

  static void add_blocks(std::size_t portals, Frame<Lane>& frame) {
    check_columns(frame.end_column + portals);
    std::size_t block = blocks_for(frame.end_column);
    for (frame.end_column += portals; block < blocks_for(frame.end_column); ++block, --frame.room) {
      frame.blocks = {frame.blocks.data(), frame.blocks.size() + 1};
      frame.blocks.back() = block;
    }
  }

  void note_columns(std::span<const std::uint32_t> portals, SweepStep<Lane>& step) const {
    Frame<Lane>& frame = step.frame;
    const std::size_t first =
        rule_.radius == 0 ? step.front.first_on_path : step.front.boundary_size;
    // A vertex with no portal in this scale, which does not serve it or borrows one, gets column 0.
    std::fill(frame.columns.begin() + first, frame.columns.end(), rule_.radius == 0 ? 0 : none);
    // A portal names itself, where a scale that borrows it will look for it.
    std::uint32_t column = frame.end_column - portals.size();
    for (const std::uint32_t portal : portals) {
      if (portal >= first) frame.columns[portal] = column;
      ++column;
    }
    for (std::size_t v = first; rule_.radius > 0 && v < step.front.size; ++v) {
      if (frame.columns[v] != none) continue;
      const std::size_t block = covering_block(frame, v);
      frame.columns[v] = block < frame.blocks.size() ? frame.blocks[block] * block_entries : 0;
    }
  }

  const Shape& shape_;
  const Engine& engine_;
  PortalRule rule_;
  const Sink<Lane>& sink_;
  Pool& pool_;
  BlockKernels<Lane> kernels_ = block_kernels<Lane>();
};

}  // namespace keyportal::stages
