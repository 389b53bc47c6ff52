// The rows of one scale and direction, swept again unit by unit and block by block.
//
// Stored entries are rounded, so new rows cannot be made from them. The separators above the
// patches therefore keep their rows unrounded too, with the same blocks. As in the index, a
// distance beyond the cut-off is infinity there, so that no kept number depends on a block that was
// dropped.
#pragma once

#include "stages/update/row_rewriter.hpp"
#include "stages/update/unit_rows.hpp"

namespace keyportal::stages {

/// Which of a unit's rows a sweep computes, and whether it goes on below.
enum class Extent : std::uint8_t {
  all_blocks,         ///< its shortcuts have changed
  changed_blocks,     ///< those that have changed on its boundary
  as_far_as_changed,  ///< the same, and in each unit below whose boundary then changes
};

template <class Lane>
class KeptRows {
 public:
  /// Unset until each unit has been swept. `trips` are as for RowRewriter.
  KeptRows(const Pinned& pinned, const Customisation& customisation, std::size_t scale,
           Direction direction, std::span<PerDirection<Lane>> trips, Executor& executor)
      : pinned_(pinned),
        customisation_(customisation),
        scale_(scale),
        direction_(direction),
        rewriter_(pinned, scale, direction, trips),
        changed_(
            units_, [&](std::uint32_t unit) { return std::pair(block_sets(unit), words_); },
            executor),
        first_block_(
            units_, [&](std::uint32_t unit) { return std::pair(1, rows_to_keep(unit)); },
            executor) {
    std::uint64_t blocks = 0;
    for (const std::uint32_t unit : units_.all()) {
      for (std::uint32_t row = 0; row < rows_to_keep(unit); ++row)
        first_block_.of(unit)[0][row] = std::exchange(
            blocks, blocks + plan_.blocks_of(direction, unit, shape_.node(unit).begin + row));
    }
    storage_ = {executor.memory(), blocks * block_entries * sizeof(Lane), "the updater"};
    touch_pages(storage_.bytes(), executor);
  }

  /// Before a unit is swept, either this is called or `inherit`.
  void clear(std::uint32_t unit) const {
    std::fill_n(changed_.of(unit).data, block_sets(unit) * words_, 0);
  }

  /// Takes over what has changed on a unit's boundary from its parent. Returns the number of rows.
  std::size_t inherit(std::uint32_t unit) const {
    clear(unit);
    const Rows<std::uint64_t> above = changed_.of(shape_.node(unit).parent).from(1);
    const Rows<std::uint64_t> own = changed_.of(unit);
    const auto places = shape_.places_in_parent(unit);
    const std::size_t step = units_.is_patch(unit) ? 0 : 1;
    std::size_t count = 0;
    for (std::size_t i = 0; i < places.size(); ++i) {
      std::uint64_t any = 0;
      for (std::size_t word = 0; word < words_; ++word) {
        const std::uint64_t bits = above[places[i]][word];
        own[step * (1 + i)][word] |= bits;
        own[0][word] |= bits;
        any |= bits;
      }
      count += any != 0 ? 1 : 0;
    }
    return count;
  }

  void sweep(std::uint32_t unit, Extent extent, Draft& draft, Executor& executor) const {
    const BlockSet wanted = wanted_in(unit);
    if (extent == Extent::all_blocks) std::ranges::fill(wanted, ~std::uint64_t{0});
    if (std::ranges::all_of(wanted, std::logical_not())) return;
    Workspace workspace(executor.scratch());
    SweepStart start = gather_boundary(unit, draft.section, workspace, executor);
    const std::uint32_t first = plan_.columns[unit].first;
    start.own_portals = extent == Extent::all_blocks ||
                        (first % block_entries != 0 && has_block(wanted, first / block_entries));
    start.admits = [this, extent](std::uint32_t node) {
      return !units_.is_unit(node) || (extent == Extent::as_far_as_changed && inherit(node) > 0);
    };
    const auto store = [this, &draft](const SweptNode& swept) {
      rewriter_.write(swept, wanted_in(swept.index), draft);
      if (!units_.is_unit(swept.index)) return;
      if (!units_.is_patch(swept.index)) keep(swept, draft.section);
      swept.executor.count_sweep(SweptBy::products, units_.end_of(swept.index) - swept.index);
    };
    fill_from(start, {shape_, customisation_, direction_}, plan_, store, executor);
  }

  /// The distances from a boundary to its node's portals are the node's shortcuts. After the unit's
  /// sweep, this adds those that differ from `before` to what has changed.
  void compare_portals(std::uint32_t unit, const PerDirection<Rows<Lane>>& before) const {
    const Front& front = shape_.fronts[unit];
    const Rows<std::uint64_t> changed = changed_.of(unit).from(1);
    const Rows<Lane> turned = before[rows_.directed() ? opposite(direction_) : forward];
    std::size_t column = plan_.columns[unit].first;
    for (const std::uint32_t portal : plan_.portals_of(shape_, unit)) {
      const Lane* const now = rows_.of(opposite(direction_)).from(front, portal);
      const Lane* const then = turned[portal - front.boundary_size];
      for (std::size_t place = 0; place < front.boundary_size; ++place) {
        if (now[place] != then[place] && std::min(now[place], then[place]) <= cut_off_)
          add_block(changed[place], column / block_entries);
      }
      ++column;
    }
  }

 private:
  /// Of the separator of a node above the patches.
  struct KeptRow {
    StoredBlocks blocks;
    Rows<Lane> lanes;
  };

  /// One for the whole unit, and above the patches one for each vertex of its front.
  [[nodiscard]] std::uint32_t block_sets(std::uint32_t unit) const {
    return 1 + (units_.is_patch(unit) ? 0 : shape_.fronts[unit].size);
  }
  [[nodiscard]] std::uint32_t rows_to_keep(std::uint32_t unit) const {
    return units_.is_patch(unit) ? 0 : shape_.node(unit).separator_size();
  }
  [[nodiscard]] BlockSet wanted_in(std::uint32_t node) const {
    return {changed_.of(node).data, words_};
  }

  [[nodiscard]] KeptRow kept_row(std::uint32_t unit, std::uint32_t row,
                                 std::span<std::byte> section) const {
    const RowPlace place = plan_.dense()
                               ? RowPlace{}
                               : place_of_row(shape_, pinned_.plan, scale_, direction_, unit,
                                              shape_.node(unit).begin + row, section);
    return {stored_blocks(plan_, unit, place),
            {reinterpret_cast<Lane*>(storage_.bytes().data()) +
                 first_block_.of(unit)[0][row] * block_entries,
             block_entries}};
  }

  void keep(const SweptNode& swept, std::span<std::byte> section) const {
    const Front& front = shape_.fronts[swept.index];
    const Rows<std::uint64_t> changed = changed_.of(swept.index).from(1 + front.boundary_size);
    for (std::uint32_t row = 0; row < front.separator_size(); ++row) {
      const KeptRow kept = kept_row(swept.index, row, section);
      const Lane* const lanes = std::get<Rows<Lane>>(swept.rows)[row];
      std::size_t next = 0;
      kept.blocks.for_wanted(wanted_in(swept.index), [&](std::size_t block, std::size_t rank) {
        while (next < swept.blocks.size() && swept.blocks[next] < block) ++next;
        const bool dropped = next == swept.blocks.size() || swept.blocks[next] != block;
        // No lane is within a negative cut-off.
        const bool differs =
            dropped ? kernels_.replace(kept.lanes[rank], kept.lanes[rank], -1)
                    : kernels_.replace(kept.lanes[rank], lanes + next * block_entries, cut_off_);
        changed[row][block / 64] |= std::uint64_t{differs} << block % 64;
      });
    }
  }

  /// A boundary vertex has its own row, and then the shortcuts of each node between its own and
  /// this one.
  SweepStart gather_boundary(std::uint32_t unit, std::span<std::byte> section, Workspace& workspace,
                             Executor& executor) const {
    const BlockSet wanted = wanted_in(unit);
    const auto kept = workspace.take<KeptRow>(shape_.fronts[unit].boundary_size);
    const BlockSet held = workspace.take<std::uint64_t>(words_);
    std::ranges::fill(held, 0);
    const std::uint32_t first = plan_.columns[unit].first;
    std::uint32_t kept_by_all = first;
    for_ancestors(shape_, unit, executor.scratch(), [&](auto ancestor, auto places, auto outer) {
      kept_by_all = plan_.columns[ancestor].end;
      for (std::size_t i = outer; i < places.size(); ++i) {
        kept[i] = kept_row(ancestor, places[i] - shape_.fronts[ancestor].boundary_size, section);
        for (std::size_t word = 0; word < words_; ++word) held[word] |= kept[i].blocks.word(word);
      }
    });
    const auto blocks = workspace.take<std::uint16_t>(blocks_for(first));
    // For each block that is listed, where its lanes start.
    const auto lane_of = workspace.take<std::uint32_t>(blocks.size());
    std::size_t count = 0;
    for (std::size_t block = 0; block < blocks.size(); ++block) {
      const bool listed = has_block(wanted, block) &&
                          (has_block(held, block) || block >= kept_by_all / block_entries);
      lane_of[block] = listed ? count * block_entries : none;
      if (listed) blocks[count++] = block;
    }
    const Rows<Lane> rows = take_rows<Lane>(workspace, kept.size(), count * block_entries);
    fill_unreached(rows, kept.size(), executor);
    for_rows(executor, kept.size(), rows.stride, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        kept[i].blocks.for_wanted(wanted, [&](std::size_t block, std::size_t rank) {
          std::copy_n(kept[i].lanes[rank], block_entries, rows[i] + lane_of[block]);
        });
      }
    });
    for_ancestors(
        shape_, unit, executor.scratch(), [&](auto ancestor, auto places, std::size_t outer) {
          const auto portals = plan_.portals_of(shape_, ancestor);
          for (std::size_t i = 0, column = plan_.columns[ancestor].first;
               outer > 0 && i < portals.size(); ++i, ++column) {
            if (lane_of[column / block_entries] == none) continue;
            const Lane* const from =
                rows_.of(opposite(direction_)).from(shape_.fronts[ancestor], portals[i]);
            const std::size_t lane = lane_of[column / block_entries] + column % block_entries;
            for (std::size_t j = 0; j < outer; ++j) rows[j][lane] = from[places[j]];
          }
        });
    return {unit, blocks.first(count), rows};
  }

  const Pinned& pinned_;
  const UpdateUnits& units_ = pinned_.units;
  const Shape& shape_ = units_.shape();
  const Customisation& customisation_;
  const FrontRows<Lane>& rows_ = std::get<FrontRows<Lane>>(customisation_.shortcuts);
  std::size_t scale_;
  Direction direction_;
  const ScalePlan& plan_ = pinned_.plan.scales[scale_];
  std::size_t words_ = words_for(plan_.most_columns);
  Lane cut_off_ = plan_.scale.cut_off;
  RowRewriter<Lane> rewriter_;
  /// During an update, for each unit that it reaches: the blocks to be swept, and then for each
  /// place of a front above the patches, the blocks in which its row has changed.
  UnitRows<std::uint64_t> changed_;
  /// Where each kept row starts in `storage_`.
  UnitRows<std::uint64_t> first_block_;
  Allocation storage_;
  const BlockKernels<Lane>& kernels_ = block_kernels<Lane>();
};

}  // namespace keyportal::stages
