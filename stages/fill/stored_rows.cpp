#include "stages/fill/stored_rows.hpp"

#include "stages/support/kernels/blocks.hpp"

namespace keyportal::stages {

std::uint32_t encode_row(const SweptNode& swept, std::size_t row, const ScalePlan& plan,
                         const Encoder& encoder, const RowPlace& place) {
  const auto encode = [&]<class Lane>(const Rows<Lane>& rows) -> std::uint32_t {
    const BlockKernels<Lane>& kernels = block_kernels<Lane>();
    if (!plan.dense()) {
      std::fill_n(place.bitmap, plan.bitmap_words(), 0);
      return kernels.encode_within(rows[row], swept.blocks, plan.scale.reach, plan.scale.cut_off,
                                   encoder, place.entries, place.bitmap);
    }
    if (place.in_head > 0) kernels.encode(rows[row], place.in_head, encoder, place.head);
    kernels.encode(rows[row] + place.in_head * block_entries, swept.blocks.size() - place.in_head,
                   encoder, place.entries);
    return swept.blocks.size();
  };
  return std::visit(encode, swept.rows);
}

StoredRows::StoredRows(const ScalePlan& plan, Executor& executor)
    : words(plan.bitmap_words()),
      charge(executor.memory(), 8 * (words + 1) * plan.roles.size(), "the distances to portals"),
      bitmaps(words * plan.roles.size()),
      entries(plan.roles.size()) {}

Destination StoredRows::keep(const Subdivision& subdivision, const ScalePlan& plan,
                             const Encoder& encoder, Executor& executor) {
  pool = std::make_unique<Pool>(executor.memory(), "the distances to portals",
                                "a larger epsilon, the method thorup, or a higher limit");
  if (!plan.dense()) blocks.resize(entries.size());
  return [&, writer = PoolWriter(*pool)](const SweptNode& swept) mutable {
    const Node& node = subdivision.nodes[swept.index];
    const std::size_t block_bytes = std::size_t{block_entries} * encoder.entry_bytes;
    for (std::size_t position = node.begin; position < node.separator_end; ++position) {
      const RowPlace place{bitmaps.data() + position * words,
                           writer.reserve(swept.blocks.size() * block_bytes)};
      const std::uint32_t count = encode_row(swept, position - node.begin, plan, encoder, place);
      writer.keep(count * block_bytes);
      entries[position] = place.entries;
      if (!plan.dense()) blocks[position] = count;
    }
  };
}

}  // namespace keyportal::stages
