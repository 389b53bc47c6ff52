// What both kinds of sweep share. A sweep goes down the subdivision with a frame: for each vertex
// of the current front, a row of its distances to the portals so far. A node takes its boundary's
// rows from its parent's frame. Then its engine gives the separator its rows for the ancestors'
// portals (reach_ancestors), and the whole front its columns for the node's own (add_columns).
//
// A large node copies the rows that it inherits, and leaves out the blocks that are beyond reach of
// its whole boundary, as they then are of all its vertices. A small one works in its parent's rows.
#pragma once

#include <numeric>
#include <optional>

#include "stages/fill/fill.hpp"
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
  FrameSweep(const Engine& engine, const ScalePlan& plan, const NodeSet& nodes)
      : shape_(engine.shape), engine_(engine), plan_(plan), nodes_(nodes) {}

  void run(SweptBy kind, Destination& destination, Executor& executor) const {
    visit(0, {}, {}, destination, executor);
    executor.count_sweep(kind, nodes_.listed ? nodes_.listed->size() : plan_.columns.size());
  }

  void run_from(const SweepStart& start, Destination& destination, Executor& executor) {
    const std::uint32_t parent = shape_.node(start.index).parent;
    const auto places = shape_.places_in_parent(start.index);
    Workspace workspace(executor.scratch());
    const auto rows = workspace.take<Lane*>(parent == none ? 0 : shape_.fronts[parent].size);
    for (std::size_t i = 0; i < places.size(); ++i)
      rows[places[i]] = std::get<Rows<Lane>>(start.boundary)[i];
    adds_portals_ = start.own_portals;
    admits_ = &start.admits;
    visit(start.index,
          {rows.data(), start.blocks, 0, adds_portals_ ? plan_.columns[start.index].first : 0}, {},
          destination, executor);
  }

 private:
  /// Below a node of this size copying costs more than the few blocks that it would drop. Such a
  /// subtree adds about 50 portals on a mesh, for which its rows have spare blocks.
  static constexpr std::uint32_t most_vertices_in_shared_rows = 192;
  static constexpr std::size_t spare_blocks = 4;
  /// Storing the rows of a separator this large is worth a task.
  static constexpr std::uint32_t rows_worth_a_task = 128;

  void visit(std::uint32_t index, const Frame<Lane>& parent, typename Engine::State state,
             Destination& destination, Executor& executor) const {
    if (!nodes_.has_any_within(shape_, index)) return;
    const Node& node = shape_.node(index);
    enter_node(executor, "sweep", node.size(), node.level());
    Workspace workspace(executor.scratch());
    SweepStep<Lane> step{index, shape_.fronts[index], parent, workspace, executor};
    Frame<Lane>& frame = step.frame;
    inherit(parent, step);
    engine_.reach_ancestors(step, state);
    const std::span<const std::uint32_t> portals =
        adds_portals_ ? plan_.portals_of(shape_, index) : std::span<const std::uint32_t>();
    const std::size_t first_lane = frame.next_lane();
    add_blocks(portals.size(), frame);
    engine_.add_columns(step, state, portals, first_lane);
    kernels_.pad(step.separator, node.separator_size(), frame.next_lane(), frame.lanes());

    const bool fork =
        admits_ == nullptr && forks(node) && node.separator_size() > rows_worth_a_task;
    for_items(executor, fork, 2, [&](std::size_t half, Executor& inner) {
      if (half == 0 && nodes_.has(index))
        with_writer(node, destination, [&](auto& own) {
          own({index, step.separator, frame.blocks, inner});
        });
      if (half == 0) return;
      for_children(shape_.subdivision, node, inner,
                   [&](auto /*which*/, auto child, Executor& task) {
                     if (admits_ != nullptr && !(*admits_)(child)) return;
                     with_writer(node, destination,
                                 [&](auto& own) { visit(child, frame, state, own, task); });
                   });
    });
  }

  void inherit(const Frame<Lane>& parent, SweepStep<Lane>& step) const {
    const Front& front = step.front;
    Frame<Lane>& frame = step.frame;
    const auto places = shape_.places_in_parent(step.index);
    frame.rows = step.workspace.template take<Lane*>(front.size).data();
    frame.shared = shape_.node(step.index).size() <= most_vertices_in_shared_rows;
    for (std::size_t i = 0; i < places.size(); ++i) frame.rows[i] = parent.rows[places[i]];
    const std::size_t added =
        adds_portals_ ? blocks_for(plan_.columns[step.index].end) - blocks_for(parent.end_column)
                      : 0;
    if (!parent.shared || added > parent.room) {
      frame.room = added + (frame.shared ? spare_blocks : 0);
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
    if (!plan_.dense()) {
      const std::size_t full = parent.next_lane() / block_entries;
      count = kernels_.within(parent.rows, places, full, plan_.scale.reach, live.data());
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

  static void add_blocks(std::size_t portals, Frame<Lane>& frame) {
    std::size_t block = blocks_for(frame.end_column);
    for (frame.end_column += portals; block < blocks_for(frame.end_column); ++block, --frame.room) {
      frame.blocks = {frame.blocks.data(), frame.blocks.size() + 1};
      frame.blocks.back() = block;
    }
  }

  const Shape& shape_;
  const Engine& engine_;
  const ScalePlan& plan_;
  const NodeSet& nodes_;
  /// As in SweepStart.
  bool adds_portals_ = true;
  const std::function<bool(std::uint32_t)>* admits_ = nullptr;
  const BlockKernels<Lane>& kernels_ = block_kernels<Lane>();
};

}  // namespace keyportal::stages
