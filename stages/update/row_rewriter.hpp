// Writes some blocks of the rows of one scale and direction again, where the pinned plan has put
// them. It checks that the plan still holds for them: no other block has come within reach, and
// each separator vertex still has its portal within the radius.
#pragma once

#include "core/src/index/section.hpp"
#include "stages/support/kernels/blocks.hpp"
#include "stages/update/pinned.hpp"

namespace keyportal::stages {

inline StoredBlocks stored_blocks(const ScalePlan& plan, std::uint32_t node,
                                  const RowPlace& place) {
  return {plan.dense() ? nullptr : place.bitmap, blocks_for(plan.columns[node].end)};
}

template <class Lane>
class RowRewriter {
 public:
  /// `trips` has, for each position, room for its distances to its portal and back. It is empty
  /// unless the graph is directed and the scale has a radius.
  RowRewriter(const Pinned& pinned, std::size_t scale, Direction direction,
              std::span<PerDirection<Lane>> trips)
      : pinned_(pinned), scale_(scale), direction_(direction), trips_(trips) {
    std::array<Lane, block_entries> nowhere;
    nowhere.fill(unreached<Lane>);
    kernels_.encode(nowhere.data(), 1, plan_.scale.encoder, beyond_reach_.data());
  }

  /// A wanted block that the sweep has dropped is beyond reach.
  void write(const SweptNode& swept, std::span<const std::uint64_t> wanted, Draft& draft) const {
    const auto& of_node = pinned_.plan.scales_of_node;
    if (plan_.scale.radius > 0 &&
        scale_ + of_node[swept.index].left_out < pinned_.plan.scales.size())
      check_portals(swept, wanted, draft);
    if (draft.versions == nullptr) return;
    Workspace workspace(swept.executor.scratch());
    std::byte* const entries = workspace.take<std::byte>(swept.blocks.size() * block_bytes_).data();
    const auto rank_in_reach = workspace.take<std::uint16_t>(64 * wanted.size());
    const BlockSet in_reach = workspace.take<std::uint64_t>(wanted.size());
    const Node& node = shape_.node(swept.index);
    for (std::uint32_t position = node.begin; position < node.separator_end; ++position) {
      for (std::uint64_t& word : in_reach) word = 0;
      kernels_.encode_within(std::get<Rows<Lane>>(swept.rows)[position - node.begin], swept.blocks,
                             cut_off_, cut_off_, plan_.scale.encoder, entries, in_reach.data());
      const RowPlace place = place_of_row(shape_, pinned_.plan, scale_, direction_, swept.index,
                                          position, draft.section);
      const StoredBlocks stored = stored_blocks(plan_, swept.index, place);
      for (std::size_t i = 0; i < in_reach.size(); ++i) {
        if ((in_reach[i] & ~stored.word(i)) != 0) return draft.plan_holds.store(false);
      }
      StoredBlocks{in_reach.data(), stored.end}.for_wanted(
          wanted, [&](std::size_t block, std::size_t rank) { rank_in_reach[block] = rank; });
      stored.for_wanted(wanted, [&](std::size_t block, std::size_t rank) {
        write_block(has_block(in_reach, block) ? entries + rank_in_reach[block] * block_bytes_
                                               : beyond_reach_.data(),
                    place.block(rank, block_bytes_), position, block, draft);
      });
    }
  }

 private:
  void write_block(const std::byte* from, std::byte* to, std::uint32_t position, std::size_t block,
                   Draft& draft) const {
    // The rows of the next nodes follow.
    __builtin_prefetch(to + 1024, 1);
    // Most small changes are lost in the rounding.
    std::uint64_t different = 0;
    for (std::size_t i = 0; i < block_bytes_; i += 8)
      different |= index::load<std::uint64_t>(from + i) ^ index::load<std::uint64_t>(to + i);
    if (different == 0) return;
    copy_units<16>(from, block_bytes_, to);
    draft.versions->mark(to, block_bytes_);
    if (plan_.scale.key_lines) pinned_.spare_classes.join(scale_, position, block, draft);
  }

  void check_portals(const SweptNode& swept, std::span<const std::uint64_t> wanted,
                     Draft& draft) const {
    const Node& node = shape_.node(swept.index);
    for (std::uint32_t position = node.begin; position < node.separator_end; ++position) {
      const std::uint32_t column = plan_.roles[position].column;
      if (!has_block(wanted, column / block_entries)) continue;
      const auto found = std::ranges::lower_bound(swept.blocks, column / block_entries);
      if (found == swept.blocks.end() || *found != column / block_entries)
        return draft.plan_holds.store(false);
      const Lane* const row = std::get<Rows<Lane>>(swept.rows)[position - node.begin];
      Lane distance = row[(found - swept.blocks.begin()) * block_entries + column % block_entries];
      if (!trips_.empty()) {
        trips_[position][direction_] = distance;
        distance = (trips_[position][forward] + trips_[position][backward]) / 2;
      }
      if (distance > plan_.scale.radius) draft.plan_holds = false;
    }
  }

  const Pinned& pinned_;
  const Shape& shape_ = pinned_.units.shape();
  std::size_t scale_;
  Direction direction_;
  std::span<PerDirection<Lane>> trips_;
  const ScalePlan& plan_ = pinned_.plan.scales[scale_];
  std::size_t block_bytes_ = plan_.block_bytes();
  Lane cut_off_ = plan_.scale.cut_off;
  alignas(double) std::array<std::byte, block_entries * sizeof(double)> beyond_reach_{};
  const BlockKernels<Lane>& kernels_ = block_kernels<Lane>();
};

}  // namespace keyportal::stages
