#include "stages/sweep/scale_rows.hpp"

#include <algorithm>

#include "stages/kernels/blocks.hpp"
#include "stages/sweep/sweep.hpp"

namespace keyportal::stages {
namespace {

template <class Lane>
struct RowEncoder {
  const Shape& shape;
  const ScaleRows& result;
  BlockKernels<Lane> kernels = block_kernels<Lane>();

  /// Leaves the rows in the writer's pool, for good only if `keep`.
  NodeRows operator()(const SweptNode<Lane>& swept, PoolWriter& writer, bool keep) const {
    const Front& front = shape.fronts[swept.index];
    NodeRows node{swept.first_column, swept.first_column, 0, 0, nullptr, nullptr};
    node.end_column += swept.portals.size();
    const bool dense = result.reading == Reading::dense;
    const std::uint16_t words = dense ? 0 : node.words();
    const std::size_t header_bytes = sizeof(StoredRow) + 8 * std::size_t{words};
    const std::size_t block_bytes = result.block_bytes();
    const std::size_t mask_words = swept.columns.empty() ? 0 : node.words();
    std::byte* const start =
        writer.reserve(8 * mask_words +
                       front.separator_size() * (header_bytes + swept.blocks.size() * block_bytes));
    auto* const mask = reinterpret_cast<std::uint64_t*>(start);
    clear(mask, mask_words);
    for (const std::size_t column : swept.columns) {
      mask[column / block_entries / 64] |= std::uint64_t{1} << (column / block_entries % 64);
    }
    std::byte* next = start + 8 * mask_words;
    node.front_blocks = mask;
    node.first = reinterpret_cast<const StoredRow*>(next);
    for (std::uint32_t row = 0; row < front.separator_size(); ++row) {
      std::uint32_t blocks = swept.blocks.size();
      if (dense) {
        kernels.encode(swept.rows[row], blocks, result.scale.encoder, next + header_bytes);
      } else {
        auto* bitmap = reinterpret_cast<std::uint64_t*>(next + sizeof(StoredRow));
        clear(bitmap, words);
        blocks = kernels.encode_within(swept.rows[row], swept.blocks, result.scale.reach,
                                       result.scale.encoder, next + header_bytes, bitmap);
      }
      new (next) StoredRow{blocks, words, is_portal(swept, front, row)};
      next += header_bytes + blocks * block_bytes;
      node.blocks += blocks;
      node.most_blocks = std::max(node.most_blocks, blocks);
    }
    if (keep) writer.keep(next - start);
    return node;
  }

  /// Most bitmaps are one word, which is not worth a call of memset.
  static void clear(std::uint64_t* bitmap, std::size_t words) {
    if (words == 1) {
      bitmap[0] = 0;
    } else {
      std::fill_n(bitmap, words, 0);
    }
  }

  static bool is_portal(const SweptNode<Lane>& swept, const Front& front, std::uint32_t row) {
    return swept.portals.size() == front.path_size() ||
           std::find(swept.portals.begin(), swept.portals.end(), front.boundary_size + row) !=
               swept.portals.end();
  }
};

/// Calls consume(node, its rows) for each node.
template <class Consume>
void sweep_rows(const Shape& shape, const Shortcuts& shortcuts, const ScaleRows& result, bool keep,
                const Consume& consume, Executor& executor) {
  const PortalRule rule{result.scale.radius,
                        result.reading == Reading::dense ? index::infinity : result.scale.reach,
                        result.reading != Reading::by_path};
  const auto run = [&]<class Lane>(const FrontRows<Lane>& rows) {
    const RowEncoder<Lane> encode{shape, result};
    const Sink<Lane> sink = [&](const SweptNode<Lane>& swept, PoolWriter& writer) {
      consume(swept.index, encode(swept, writer, keep));
    };
    sweep(shape, shortcuts, rows, rule, sink, *result.pool, executor);
  };
  std::visit(run, shortcuts.rows);
}

ScaleRows no_rows(const Shape& shape, const Scale& scale, Reading reading, Account& account) {
  return {scale, reading, Buffer<NodeRows>(shape.subdivision.nodes.size()),
          std::make_unique<Pool>(account, "the distances to portals",
                                 "a larger epsilon, the method thorup, or a higher limit")};
}

}  // namespace

ScaleRows sweep_scale(const Shape& shape, const Shortcuts& shortcuts, const Scale& scale,
                      Reading reading, Executor& executor) {
  ScaleRows result = no_rows(shape, scale, reading, executor.memory());
  const auto store = [&](std::uint32_t node, const NodeRows& rows) { result.of_node[node] = rows; };
  sweep_rows(shape, shortcuts, result, true, store, executor);
  return result;
}

ScaleRows size_exact_rows(const Shape& shape, std::shared_ptr<const Shortcuts> shortcuts,
                          const Scale& scale, Account& account) {
  ScaleRows result = no_rows(shape, scale, Reading::dense, account);
  result.unswept = std::move(shortcuts);
  for (std::uint32_t index = 0; index < result.of_node.size(); ++index) {
    const Node& node = shape.node(index);
    const std::uint32_t first = node.parent == none ? 0 : result.of_node[node.parent].end_column;
    const std::uint32_t end = first + node.separator_size();
    const std::uint32_t blocks = end == first ? 0 : blocks_for(end);
    result.of_node[index] = {first, end, blocks * node.separator_size(), blocks, nullptr, nullptr};
  }
  return result;
}

void stream_rows(const Shape& shape, const ScaleRows& sized,
                 const std::function<void(std::uint32_t, const NodeRows&)>& consume,
                 Executor& executor) {
  sweep_rows(shape, *sized.unswept, sized, false, consume, executor);
}

}  // namespace keyportal::stages
