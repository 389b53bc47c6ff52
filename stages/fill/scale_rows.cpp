#include "stages/fill/scale_rows.hpp"

#include <algorithm>

#include "stages/support/kernels/blocks.hpp"

namespace keyportal::stages {
namespace {

/// Most bitmaps are one word, which is not worth a call of memset.
void clear_bitmap(std::uint64_t* bitmap, std::size_t words) {
  if (words == 1) {
    bitmap[0] = 0;
  } else {
    std::fill_n(bitmap, words, 0);
  }
}

template <class Lane>
struct RowEncoder {
  const Shape& shape;
  Density density;
  Lane reach;
  /// Whether the rows stay in the writer's pool, or are written over by the next.
  bool keep;
  BlockKernels<Lane> kernels = block_kernels<Lane>();

  NodeRows operator()(const SweptNode<Lane>& swept, const Encoder& encoder,
                      PoolWriter& writer) const {
    const Front& front = shape.fronts[swept.index];
    NodeRows node{swept.first_column, swept.first_column, 0, 0, nullptr, nullptr};
    node.end_column += swept.portals.size();
    const std::uint16_t words = density == Density::dense ? 0 : node.words();
    const std::size_t header_bytes = sizeof(StoredRow) + 8 * std::size_t{words};
    const std::size_t block_bytes = std::size_t{block_entries} * encoder.entry_bytes;
    std::byte* const start =
        writer.reserve(8 * node.words() +
                       front.separator_size() * (header_bytes + swept.blocks.size() * block_bytes));
    node.front_bitmap = mark_front(swept, node.words(), reinterpret_cast<std::uint64_t*>(start));
    std::byte* next = start + 8 * node.words();
    node.first = reinterpret_cast<const StoredRow*>(next);
    for (std::uint32_t row = 0; row < front.separator_size(); ++row) {
      std::uint32_t blocks = swept.blocks.size();
      if (density == Density::dense) {
        kernels.encode(swept.rows[row], blocks, encoder, next + header_bytes);
      } else {
        auto* bitmap = reinterpret_cast<std::uint64_t*>(next + sizeof(StoredRow));
        clear_bitmap(bitmap, words);
        blocks = kernels.encode_within(swept.rows[row], swept.blocks, reach, encoder,
                                       next + header_bytes, bitmap);
      }
      const std::uint32_t place = front.boundary_size + row;
      const std::uint16_t own_block =
          swept.columns.empty() ? 0 : swept.columns[place] / block_entries;
      new (next) StoredRow{blocks, own_block, words, is_portal(swept, front, place)};
      next += header_bytes + blocks * block_bytes;
      node.blocks += blocks;
      node.most_blocks = std::max(node.most_blocks, blocks);
    }
    if (keep) writer.keep(next - start);
    return node;
  }

  static std::uint64_t* mark_front(const SweptNode<Lane>& swept, std::size_t words,
                                   std::uint64_t* bitmap) {
    const auto bit = [](std::size_t column) {
      return std::uint64_t{1} << (column / block_entries % 64);
    };
    if (words == 0) return bitmap;
    if (words == 1) {
      std::uint64_t word = 0;
      for (const std::size_t column : swept.columns) word |= bit(column);
      bitmap[0] = word;
    } else {
      std::fill_n(bitmap, words, 0);
      for (const std::size_t column : swept.columns)
        bitmap[column / block_entries / 64] |= bit(column);
    }
    return bitmap;
  }

  static bool is_portal(const SweptNode<Lane>& swept, const Front& front, std::uint32_t place) {
    return swept.portals.size() == front.path_size() ||
           std::find(swept.portals.begin(), swept.portals.end(), place) != swept.portals.end();
  }
};

PortalRule rule_of(const Scale& scale, Density density) {
  return {scale.radius, scale.reach, density == Density::sparse, true, scale.key_lines.has_value()};
}

PortalRule planned_rule(const ScaleRows& planned) {
  PortalRule rule = rule_of(planned.scale, planned.density);
  rule.way = planned.way;
  rule.columns = planned.has_front_blocks();
  rule.given = [&planned](std::uint32_t node) { return planned.portals_of(node); };
  return rule;
}

/// Calls store(encode, swept node, writer) for each node.
template <class Source, class Store>
void sweep_rows(const Shape& shape, const Source& source, const PortalRule& rule, bool keep,
                const Store& store, Pool& pool, Executor& executor) {
  const Density density = rule.drop_blocks ? Density::sparse : Density::dense;
  with_lane(source.precision, [&]<class Lane>(Lane) {
    const RowEncoder<Lane> encode{shape, density, static_cast<Lane>(rule.reach), keep};
    const Sink<Lane> sink = [&](const SweptNode<Lane>& swept, PoolWriter& writer) {
      store(encode, swept, writer);
    };
    sweep(shape, source, rule, sink, pool, executor);
  });
}

std::unique_ptr<Pool> row_pool(Account& account) {
  return std::make_unique<Pool>(account, "the distances to portals",
                                "a larger epsilon, the method thorup, or a higher limit");
}

template <class Source>
ScaleRows kept_rows(const Shape& shape, const Source& source, const Scale& scale, Density density,
                    const PortalRule& rule, Executor& executor) {
  const std::size_t nodes = shape.subdivision.nodes.size();
  ScaleRows result{scale, density, Buffer<NodeRows>(nodes), row_pool(executor.memory())};
  if (scale.key_lines && scale.key_lines->encoder.entry_bytes != scale.encoder.entry_bytes) {
    result.fine = std::make_unique<ScaleRows>(
        ScaleRows{scale, density, Buffer<NodeRows>(nodes), row_pool(executor.memory())});
    result.fine->scale.encoder = scale.key_lines->encoder;
    result.fine->scale.code = scale.key_lines->code;
  }
  const auto store = [&](const auto& encode, const auto& swept, PoolWriter& writer) {
    result.of_node[swept.index] = encode(swept, scale.encoder, writer);
    if (!result.fine) return;
    PoolWriter& fine = writer.companion(*result.fine->pool);
    result.fine->of_node[swept.index] = encode(swept, result.fine->scale.encoder, fine);
  };
  sweep_rows(shape, source, rule, true, store, *result.pool, executor);
  return result;
}

}  // namespace

template <class Source>
ScaleRows sweep_scale(const Shape& shape, const Source& source, const Scale& scale, Density density,
                      Executor& executor) {
  return kept_rows(shape, source, scale, density, rule_of(scale, density), executor);
}

template ScaleRows sweep_scale(const Shape&, const Customisation&, const Scale&, Density,
                               Executor&);
template ScaleRows sweep_scale(const Shape&, const Searches&, const Scale&, Density, Executor&);

ScaleRows sweep_planned(const Shape& shape, const Customisation& customisation, ScaleRows planned,
                        Executor& executor) {
  executor.enter("sweep");
  ScaleRows result = kept_rows(shape, customisation, planned.scale, planned.density,
                               planned_rule(planned), executor);
  result.of_position = std::move(planned.of_position);
  result.charge = std::move(planned.charge);
  return result;
}

ScaleRows stream_planned(const Shape& shape, std::shared_ptr<const Customisation> customisation,
                         ScaleRows planned) {
  planned.stream = [&shape, source = std::move(customisation)](
                       const ScaleRows& rows, const RowConsumer& consume, Executor& executor) {
    const auto pass_on = [&](const auto& encode, const auto& swept, PoolWriter& writer) {
      consume(swept.index, encode(swept, rows.scale.encoder, writer));
    };
    sweep_rows(shape, *source, planned_rule(rows), false, pass_on, *row_pool(executor.memory()),
               executor);
  };
  return planned;
}

}  // namespace keyportal::stages
