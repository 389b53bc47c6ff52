// The sweep goes down the subdivision with a frame: for each vertex of the current front, a row of
// its distances to the portals so far. A node takes its boundary's rows from its parent's frame.
// Every path from the separator to an ancestor's portal passes the boundary, so one product with
// the shortcuts gives the separator's rows. The node then chooses portals of its own, whose columns
// are the shortcuts themselves.
//
// A large node copies the rows that it inherits, and leaves out the blocks that are beyond reach of
// its whole boundary, as they then are of all its vertices. A small one works in its parent's rows.
#include "stages/sweep/sweep.hpp"

#include <keyportal/errors.hpp>
#include <numeric>

#include "stages/kernels/blocks.hpp"
#include "stages/kernels/min_plus.hpp"
#include "stages/portals/portals.hpp"

namespace keyportal::stages {
namespace {

constexpr std::size_t most_columns = (std::size_t{1} << 16) * block_entries;
/// Below a node of this size copying costs more than the few blocks that it would drop. Such a
/// subtree adds about 50 portals on a mesh, for which its rows have spare blocks.
constexpr std::uint32_t most_vertices_in_shared_rows = 128;
constexpr std::size_t spare_blocks = 4;
/// Storing the rows of a separator this large is worth a task.
constexpr std::uint32_t rows_worth_a_task = 128;

template <class Lane>
struct Frame {
  /// For each place of the front.
  Lane** rows = nullptr;
  /// The numbers of the blocks that each row has, and how many more would fit.
  std::span<std::uint16_t> blocks;
  std::size_t room = 0;
  std::uint32_t end_column = 0;
  /// With a radius of 0, the column of each place.
  std::span<std::uint32_t> columns;
  /// Whether the children may write to these rows.
  bool shared = false;

  /// Where in a row the next column goes.
  [[nodiscard]] std::size_t next_lane() const {
    return blocks.size() * block_entries - (padded(end_column) - end_column);
  }
};

template <class Lane>
struct Sweep {
  const Shape& shape;
  const Shortcuts& shortcuts;
  const FrontRows<Lane>& distances;
  PortalRule rule;
  const Sink<Lane>& sink;
  Pool& pool;
  BlockKernels<Lane> kernels = block_kernels<Lane>();

  void run(std::uint32_t index, const Frame<Lane>& parent, PoolWriter& writer,
           Executor& executor) const {
    const Node& node = shape.node(index);
    const Front& front = shape.fronts[index];
    enter_node(executor, "sweep", node.size(), node.level());
    Workspace workspace(executor.scratch());
    Frame<Lane> frame = parent;
    frame.rows = workspace.take<Lane*>(front.size).data();
    frame.shared = node.size() <= most_vertices_in_shared_rows;
    const Rows<Lane> separator = reach_ancestors(index, parent, frame, workspace, executor);
    if (rule.radius == 0) {
      frame.columns = workspace.take<std::uint32_t>(front.size);
      const auto places = shape.places_in_parent(index);
      for (std::size_t i = 0; i < places.size(); ++i) frame.columns[i] = parent.columns[places[i]];
    }
    const auto portals = portals_of(front, frame, workspace);
    // Only children read the boundary's rows again.
    add_columns(front, portals, node.leaf() ? front.boundary_size : 0, separator, frame);

    const SweptNode<Lane> swept{index,   separator,    frame.blocks, parent.end_column,
                                portals, frame.columns};
    const bool fork = forks(node) && node.separator_size() > rows_worth_a_task;
    for_items(executor, fork, 2, [&](std::size_t half, Executor& inner) {
      if (half == 0) return with_writer(node, pool, writer, [&](auto& own) { sink(swept, own); });
      for_children(shape.subdivision, node, inner, [&](auto /*which*/, auto child, Executor& task) {
        with_writer(node, pool, writer, [&](PoolWriter& own) { run(child, frame, own, task); });
      });
    });
  }

  /// Gives the whole front its rows for the ancestors' portals, and returns the separator's.
  Rows<Lane> reach_ancestors(std::uint32_t index, const Frame<Lane>& parent, Frame<Lane>& frame,
                             Workspace& workspace, Executor& executor) const {
    const Front& front = shape.fronts[index];
    const auto places = shape.places_in_parent(index);
    const std::size_t most_new =
        blocks_for(parent.end_column + front.path_size()) - blocks_for(parent.end_column);
    const bool in_place = parent.shared && most_new <= parent.room;
    Rows<Lane> boundary;
    if (in_place) {
      for (std::size_t i = 0; i < places.size(); ++i) frame.rows[i] = parent.rows[places[i]];
    } else {
      frame.room = most_new + (frame.shared ? spare_blocks : 0);
      boundary = copy_boundary(places, parent, frame, workspace);
    }
    const Rows<Lane> separator = take_rows<Lane>(
        workspace, front.separator_size(), (frame.blocks.size() + frame.room) * block_entries);
    for (std::size_t i = 0; i < front.separator_size(); ++i)
      frame.rows[places.size() + i] = separator[i];
    const Product<Lane> product{separator,     Scalars<Lane>::of(distances.separator(front)),
                                boundary,      front.separator_size(),
                                places.size(), frame.blocks.size() * block_entries,
                                true};
    if (in_place) {
      min_plus(product, frame.rows);
    } else {
      min_plus(product, executor);
    }
    return separator;
  }

  /// Keeps the parent's blocks that are in reach, and always one that is still being filled.
  Rows<Lane> copy_boundary(std::span<const std::uint32_t> places, const Frame<Lane>& parent,
                           Frame<Lane>& frame, Workspace& workspace) const {
    const auto live = workspace.take<std::uint16_t>(parent.blocks.size() + frame.room);
    std::size_t count = parent.blocks.size();
    if (rule.reach == index::infinity) {
      std::iota(live.begin(), live.end(), 0);
    } else {
      const std::size_t full = parent.next_lane() / block_entries;
      count = kernels.within(parent.rows, places, full, rule.reach, live.data());
      if (full < parent.blocks.size()) live[count++] = full;
    }
    frame.blocks = live.first(count);
    const Rows<Lane> rows =
        take_rows<Lane>(workspace, places.size(), (count + frame.room) * block_entries);
    kernels.gather(parent.rows, places, frame.blocks, rows);
    for (std::uint16_t& block : frame.blocks) block = parent.blocks[block];
    for (std::size_t i = 0; i < places.size(); ++i) frame.rows[i] = rows[i];
    return rows;
  }

  std::span<const std::uint32_t> portals_of(const Front& front, const Frame<Lane>& frame,
                                            Workspace& workspace) const {
    const std::span<const std::uint32_t> path = shortcuts.path(front);
    if (rule.radius == 0) return path;
    const auto uncovered = workspace.take<std::uint32_t>(path.size());
    const std::size_t blocks = frame.blocks.size();
    const auto end = std::copy_if(path.begin(), path.end(), uncovered.begin(), [&](auto v) {
      if (!rule.borrow) return true;
      kernels.pad({frame.rows[v], 0}, 1, frame.next_lane(), blocks * block_entries);
      return kernels.last_within(frame.rows[v], blocks, rule.radius) == blocks;
    });
    return choose_portals<Lane>(distances, front, {uncovered.begin(), end}, rule.radius);
  }

  /// The boundary's rows may hold anything beyond their last column; the separator's are padded.
  void add_columns(const Front& front, std::span<const std::uint32_t> portals,
                   std::size_t first_row, Rows<Lane> separator, Frame<Lane>& frame) const {
    if (frame.end_column + portals.size() > most_columns) {
      throw MemoryLimitError("the graph has no small separators: over 2^20 portals for one vertex");
    }
    const std::size_t first_lane = frame.next_lane();
    const std::uint32_t first_column = frame.end_column;
    frame.end_column += portals.size();
    for (std::size_t block = blocks_for(first_column); block < blocks_for(frame.end_column);
         ++block) {
      frame.blocks = {frame.blocks.data(), frame.blocks.size() + 1};
      frame.blocks.back() = block;
      --frame.room;
    }
    // Portals in the order of the separator have their columns in its rows already.
    const bool in_order = portals.size() == front.separator_size() &&
                          std::is_sorted(portals.begin(), portals.end()) &&
                          front.first_on_path == front.boundary_size;
    if (in_order) {
      kernels.copy_square(distances.separator(front).from(0, front.boundary_size), portals.size(),
                          separator.from(0, first_lane));
    }
    kernels.pad(separator, front.separator_size(), first_lane + portals.size(),
                frame.blocks.size() * block_entries);
    const std::size_t end_row = in_order ? front.boundary_size : front.size;
    for (std::size_t i = 0; i < portals.size(); ++i) {
      const Lane* from = distances.from(front, portals[i]);
      for (std::size_t row = first_row; row < end_row; ++row)
        frame.rows[row][first_lane + i] = from[row];
      if (rule.radius == 0) frame.columns[portals[i]] = first_column + i;
    }
  }
};

}  // namespace

template <class Lane>
void sweep(const Shape& shape, const Shortcuts& shortcuts, const FrontRows<Lane>& rows,
           const PortalRule& rule, const Sink<Lane>& sink, Pool& pool, Executor& executor) {
  PoolWriter writer(pool);
  Sweep<Lane>{shape, shortcuts, rows, rule, sink, pool}.run(0, {}, writer, executor);
}

template void sweep(const Shape&, const Shortcuts&, const FrontRows<float>&, const PortalRule&,
                    const Sink<float>&, Pool&, Executor&);
template void sweep(const Shape&, const Shortcuts&, const FrontRows<double>&, const PortalRule&,
                    const Sink<double>&, Pool&, Executor&);

}  // namespace keyportal::stages
