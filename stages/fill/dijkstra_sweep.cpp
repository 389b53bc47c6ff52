// The sweep by Dijkstra searches (Lemma 7). Each node X searches from its own portals, inside X,
// and its descendants read their rows from those searches. No matrix is square in a front, and the
// work is that of a search over X for each block of portals.
//
// A search starts on B(X) with the shortcut from its portal p to each boundary vertex b: the least
// D(p, q) + D(b, q) over the portals q of all ancestors. A shortest path from p to b lies inside
// the node of the topmost separator that it meets, where some portal q is within the radius r of
// it, and q's own search has found both halves. So the shortcut is at most 2r too long, however
// deep X lies. With a radius of 0, b is a portal itself and the shortcut is exact.
#include "stages/fill/block_search.hpp"
#include "stages/fill/frames.hpp"
#include "stages/support/kernels/relax.hpp"

namespace keyportal::stages {
namespace {

/// The result of one search: the lanes of one block that hold one node's portals.
template <class Lane>
struct SearchedBlock {
  std::uint32_t block;
  /// The node's first position.
  std::uint32_t begin;
  const std::uint32_t* row_of;
  Rows<Lane> rows;

  /// Null beyond reach.
  [[nodiscard]] const Lane* of(std::uint32_t position) const {
    const std::uint32_t row = row_of[position - begin];
    return row == none ? nullptr : rows[row];
  }
};

template <class Lane>
struct DijkstraEngine {
  struct State {
    /// For each place of the front.
    std::span<const std::uint32_t> positions;
    /// The ancestors' searches, by rising block.
    std::span<const SearchedBlock<Lane>> searched;
  };
  using Step = SweepStep<Lane>;

  const Shape& shape;
  const Searches& searches;
  const ScalePlan& plan;
  Lane reach = plan.scale.reach;
  const BlockKernels<Lane>& blocks = block_kernels<Lane>();
  const RelaxKernels<Lane>& kernels = relax_kernels<Lane>();

  void reach_ancestors(Step& step, State& state) const {
    const Node& node = shape.node(step.index);
    const auto places = shape.places_in_parent(step.index);
    const auto positions = step.workspace.template take<std::uint32_t>(step.front.size);
    for (std::size_t i = 0; i < places.size(); ++i) positions[i] = state.positions[places[i]];
    std::iota(positions.begin() + places.size(), positions.end(), node.begin);
    state.positions = positions;

    const Frame<Lane>& frame = step.frame;
    blocks.pad(step.separator, node.separator_size(), 0, frame.lanes());
    std::size_t live = 0;
    for (const SearchedBlock<Lane>& searched : state.searched) {
      while (live < frame.blocks.size() && frame.blocks[live] < searched.block) ++live;
      if (live == frame.blocks.size() || frame.blocks[live] != searched.block) continue;
      for (std::uint32_t i = 0; i < node.separator_size(); ++i) {
        const Lane* from = searched.of(node.begin + i);
        if (from != nullptr)
          kernels.lower(step.separator[i] + live * block_entries, from, 0, reach);
      }
    }
  }

  void add_columns(Step& step, State& state, std::span<const std::uint32_t> portals,
                   std::size_t first_lane) const {
    if (portals.empty()) return;
    const Node& node = shape.node(step.index);
    const Frame<Lane>& frame = step.frame;
    const std::size_t boundary = step.front.boundary_size;
    const std::size_t first_block = first_lane / block_entries;
    const std::size_t skipped = first_lane % block_entries;
    const std::size_t count = frame.blocks.size() - first_block;
    Workspace& workspace = step.workspace;
    const Rows<Lane> shortcuts = take_rows<Lane>(workspace, boundary, count * block_entries);
    find_shortcuts(step, state, portals, first_lane, shortcuts.from(0, skipped));
    const auto positions = workspace.take<std::uint32_t>(portals.size());
    for (std::size_t i = 0; i < portals.size(); ++i) positions[i] = state.positions[portals[i]];
    const auto sources = [&](std::size_t block) {
      const std::size_t begin = std::max(block * block_entries, skipped) - skipped;
      const std::size_t end = std::min((block + 1) * block_entries - skipped, portals.size());
      return BlockSources<Lane>{node,
                                positions.subspan(begin, end - begin),
                                block == 0 ? skipped : 0,
                                state.positions.first(boundary),
                                shortcuts.from(0, block * block_entries),
                                reach};
    };
    const auto searched = workspace.take<SearchedBlock<Lane>>(state.searched.size() + count);
    std::copy(state.searched.begin(), state.searched.end(), searched.begin());
    const auto own = searched.last(count);
    for (std::size_t i = 0; i < count; ++i) own[i].block = frame.blocks[first_block + i];
    search_blocks(step, sources, own);
    state.searched = searched;

    for (std::size_t b = 0; b < boundary; ++b) {
      std::copy_n(shortcuts[b] + skipped, portals.size(), frame.rows[b] + first_lane);
    }
    blocks.pad(step.separator, node.separator_size(), first_lane, frame.lanes());
    for (std::size_t block = 0; block < count; ++block) {
      for (std::uint32_t i = 0; i < node.separator_size(); ++i) {
        const Lane* from = own[block].of(node.begin + i);
        Lane* to = step.separator[i] + (first_block + block) * block_entries;
        if (from != nullptr) kernels.lower(to, from, 0, reach);
      }
    }
  }

  /// A row for each boundary vertex, with a column for each portal. The lanes around them, as far
  /// as their blocks go, become `unreached`.
  void find_shortcuts(Step& step, const State& state, std::span<const std::uint32_t> portals,
                      std::size_t known_lanes, Rows<Lane> out) const {
    const Frame<Lane>& frame = step.frame;
    const std::size_t boundary = step.front.boundary_size;
    blocks.pad({out.data - known_lanes % block_entries, out.stride}, boundary, 0, out.stride);
    const std::size_t sums_a_row = portals.size() * (plan.scale.radius == 0 ? 1 : known_lanes);
    for_rows(step.executor, boundary, sums_a_row, [&](std::size_t begin, std::size_t end) {
      for (std::size_t b = begin; b < end; ++b) {
        if (plan.scale.radius > 0) {
          for (std::size_t i = 0; i < portals.size(); ++i) {
            const Lane sum = kernels.least_sum(frame.rows[portals[i]], frame.rows[b], known_lanes);
            if (sum <= reach) out[b][i] = sum;
          }
          continue;
        }
        const std::uint32_t column = plan.roles[state.positions[b]].column;
        const auto block =
            std::lower_bound(frame.blocks.begin(), frame.blocks.end(), column / block_entries);
        if (block == frame.blocks.end() || *block != column / block_entries) continue;
        const std::size_t lane =
            (block - frame.blocks.begin()) * block_entries + column % block_entries;
        for (std::size_t i = 0; i < portals.size(); ++i) out[b][i] = frame.rows[portals[i]][lane];
      }
    });
  }

  /// The blocks of a large node are searched at once. Their results outlive their tasks, so this
  /// task takes the memory, between finding out how much each needs and filling it in.
  template <class Sources>
  void search_blocks(Step& step, const Sources& sources, std::span<SearchedBlock<Lane>> out) const {
    const Node& node = shape.node(step.index);
    const auto reached = step.workspace.template take<Reached>(out.size());
    for (Reached& room : reached) {
      room = {step.workspace.template take<std::uint32_t>(node.size()),
              step.workspace.template take<std::uint32_t>(node.size())};
    }
    for_items(step.executor, forks(node), out.size(), [&](std::size_t i, Executor& inner) {
      reached[i] = find_reached(searches.network, sources(i), reached[i], inner);
    });
    for (std::size_t i = 0; i < out.size(); ++i) {
      out[i] = {out[i].block, node.begin, reached[i].row_of.data(),
                take_rows<Lane>(step.workspace, reached[i].order.size(), block_entries)};
    }
    for_items(step.executor, forks(node), out.size(), [&](std::size_t i, Executor& inner) {
      fill_distances(searches, sources(i), reached[i], out[i].rows, inner);
    });
  }
};

}  // namespace

void fill(const Searches& searches, const ScalePlan& plan, const NodeSet& nodes,
          Destination destination, Executor& executor) {
  with_lane(searches.precision, [&]<class Lane>(Lane) {
    const DijkstraEngine<Lane> engine{searches.shape, searches, plan};
    FrameSweep<Lane, DijkstraEngine<Lane>>(engine, plan, nodes)
        .run(SweptBy::dijkstra, destination, executor);
  });
}

}  // namespace keyportal::stages
