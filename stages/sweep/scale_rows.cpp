#include "stages/sweep/scale_rows.hpp"

#include <algorithm>

#include "stages/lanes/blocks.hpp"
#include "stages/sweep/sweep.hpp"

namespace keyportal::stages {
namespace {

/// Takes the next `count` items from memory that is handed out from the widest type down.
template <class Item>
Item* carve(std::byte*& memory, std::size_t count) {
  return reinterpret_cast<Item*>(std::exchange(memory, memory + count * sizeof(Item)));
}

template <class Lane>
void store(const SweptNode<Lane>& swept, const Front& front, Lane reach,
           const BlockKernels<Lane>& kernels, ScaleRows& result) {
  const std::uint32_t rows = front.separator_size();
  Buffer<std::uint16_t> kept(rows * swept.blocks.size());
  Buffer<std::uint32_t> first(rows + 1, 0);
  for (std::uint32_t row = 0; row < rows; ++row) {
    first[row + 1] = first[row] + kernels.within(swept.rows, {&row, 1}, swept.blocks.size(), reach,
                                                 kept.data() + first[row]);
  }
  NodeRows& node = result.of_node[swept.index];
  node.first_column = swept.first_column;
  node.end_column = swept.first_column + swept.portals.size();
  const std::size_t stored = first[rows];
  const std::size_t words = result.scale.radius == 0 ? node.front_words() : 0;
  const std::size_t bytes = stored * (result.block_bytes() + 2) + 8 * words + 4 * (rows + 1) + rows;
  std::byte* memory = result.pool->allocate<std::byte>(bytes, 16).data();

  auto* entries = carve<std::byte>(memory, stored * result.block_bytes());
  for (std::uint32_t row = 0; row < rows; ++row) {
    kernels.encode(swept.rows[row], {kept.data() + first[row], kept.data() + first[row + 1]},
                   result.scale.encoder, entries + first[row] * result.block_bytes());
  }
  auto* front_blocks = carve<std::uint64_t>(memory, words);
  std::fill_n(front_blocks, words, 0);
  for (const std::uint32_t column : swept.columns) {
    front_blocks[column / block_entries / 64] |= std::uint64_t{1} << (column / block_entries % 64);
  }
  auto* first_block = carve<std::uint32_t>(memory, rows + 1);
  std::copy(first.begin(), first.end(), first_block);
  auto* blocks = carve<std::uint16_t>(memory, stored);
  for (std::size_t i = 0; i < stored; ++i) blocks[i] = swept.blocks[kept[i]];
  auto* is_portal = carve<bool>(memory, rows);
  std::fill_n(is_portal, rows, false);
  for (const std::uint32_t portal : swept.portals) {
    if (portal >= front.boundary_size()) is_portal[portal - front.boundary_size()] = true;
  }
  node = {node.first_column, node.end_column, first_block, blocks,
          entries,           is_portal,       front_blocks};
}

}  // namespace

ScaleRows sweep_scale(const Subdivision& subdivision, const Fronts& fronts, const Scale& scale,
                      Reading reading, Executor& executor) {
  ScaleRows result{
      scale, reading, std::vector<NodeRows>(subdivision.nodes.size()),
      std::make_unique<Pool>(executor.memory(), "the distances to portals",
                             "a larger epsilon, the method thorup, or a higher limit")};
  const PortalRule rule{scale.radius, reading == Reading::dense ? index::infinity : scale.reach,
                        reading != Reading::by_path};
  with_lane(fronts.precision, [&]<class Lane>(Lane) {
    const BlockKernels<Lane> kernels = block_kernels<Lane>();
    const Sink<Lane> sink = [&](const SweptNode<Lane>& swept, Executor& /*inner*/) {
      store<Lane>(swept, fronts.of_node[swept.index], rule.reach, kernels, result);
    };
    sweep(subdivision, fronts, rule, sink, executor);
  });
  return result;
}

}  // namespace keyportal::stages
