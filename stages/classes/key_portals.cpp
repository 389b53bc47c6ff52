// Sums are taken in the type in which a query takes them, with many classes in vector lanes. Among
// equal sums the first portal wins.
#include "stages/classes/key_portals.hpp"

#include <algorithm>

#include "core/src/simd_targets.hpp"
#include "stages/kernels/matrix.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stages/classes/key_portals.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef KEYPORTAL_KEY_PORTAL_TILES
#define KEYPORTAL_KEY_PORTAL_TILES
namespace keyportal::stages {

/// The representatives' rows, in tiles: row t * portals + p holds portal p of the classes of tile
/// t.
template <class Lane>
struct Tiles {
  static constexpr std::size_t classes = 64;
  Rows<Lane> rows;
  std::size_t portals;

  [[nodiscard]] Lane& at(std::size_t of, std::size_t portal) const {
    return rows[of / classes * portals + portal][of % classes];
  }
};

}  // namespace keyportal::stages
#endif

HWY_BEFORE_NAMESPACE();
namespace keyportal::stages::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lane>
HWY_INLINE void best_portals(const Lane* row, Rows<Lane> tile, std::size_t portals, Lane* keys) {
  constexpr std::size_t width = 4;
  const hn::CappedTag<Lane, Tiles<Lane>::classes / width> tag;
  const std::size_t lanes = hn::Lanes(tag);
  for (std::size_t first = 0; first < Tiles<Lane>::classes; first += width * lanes) {
    hn::Vec<decltype(tag)> least[width];
    hn::Vec<decltype(tag)> key[width];
    for (std::size_t i = 0; i < width; ++i) {
      least[i] = hn::Set(tag, unreached<Lane>);
      key[i] = hn::Zero(tag);
    }
    auto number = hn::Zero(tag);
    for (std::size_t portal = 0; portal < portals; ++portal) {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < width; ++i) {
        const auto sum =
            hn::Add(hn::Set(tag, row[portal]), hn::LoadU(tag, tile[portal] + first + i * lanes));
        key[i] = hn::IfThenElse(hn::Lt(sum, least[i]), number, key[i]);
        least[i] = hn::Min(least[i], sum);
      }
      number = hn::Add(number, hn::Set(tag, 1));
    }
    for (std::size_t i = 0; i < width; ++i) hn::StoreU(key[i], tag, keys + first + i * lanes);
  }
}

/// Fills the table's rows from `begin` to `end`, which lie in one tile.
template <class Lane>
void fill(const Tiles<Lane>& tiles, std::size_t begin, std::size_t end, std::uint16_t* table) {
  constexpr std::size_t classes = Tiles<Lane>::classes;
  std::vector<Lane> own((end - begin) * tiles.portals);
  for (std::size_t i = 0; i < own.size(); ++i)
    own[i] = tiles.at(begin + i / tiles.portals, i % tiles.portals);
  for (std::size_t first = 0; first < end; first += classes) {
    for (std::size_t i = begin; i < end; ++i) {
      Lane keys[classes];
      best_portals(&own[(i - begin) * tiles.portals],
                   tiles.rows.from(first / classes * tiles.portals), tiles.portals, keys);
      std::copy_n(keys, std::min(classes, i + 1 - first), table + i * (i + 1) / 2 + first);
    }
  }
}

}  // namespace

void fill_floats(const Tiles<float>& tiles, std::size_t begin, std::size_t end,
                 std::uint16_t* table) {
  fill(tiles, begin, end, table);
}
void fill_doubles(const Tiles<double>& tiles, std::size_t begin, std::size_t end,
                  std::uint16_t* table) {
  fill(tiles, begin, end, table);
}

}  // namespace keyportal::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::stages {

HWY_EXPORT(fill_floats);
HWY_EXPORT(fill_doubles);

namespace {

template <class Lane, class Fill>
void fill_table(const Subdivision& subdivision, const ScaleRows& rows, const Segment& segment,
                const Fill& fill, std::span<std::uint16_t> table, Executor& executor) {
  constexpr std::size_t classes = Tiles<Lane>::classes;
  const std::size_t count = segment.representatives.size();
  const std::size_t tile_rows = (count + classes - 1) / classes * segment.width();
  Workspace workspace(executor.scratch());
  const Rows<Lane> storage = take_rows<Lane>(workspace, tile_rows, classes);
  std::fill(storage[0], storage[tile_rows], 0);
  const Tiles<Lane> tiles{storage, segment.width()};
  std::vector<double> row(segment.width());
  for (std::size_t i = 0, node = segment.node; i < count; ++i) {
    const std::uint32_t position = segment.representatives[i];
    while (subdivision.nodes[node].separator_end <= position) ++node;
    const StoredRow* stored = rows.of_node[node].first;
    for (std::uint32_t at = subdivision.nodes[node].begin; at < position; ++at) {
      stored = stored->next(rows.block_bytes());
    }
    read_segment(rows, *stored, segment, row.data());
    for (std::size_t portal = 0; portal < row.size(); ++portal) tiles.at(i, portal) = row[portal];
  }
  for_ranges(executor, count, classes,
             [&](std::size_t begin, std::size_t end) { fill(tiles, begin, end, table.data()); });
}

}  // namespace

void fill_key_portals(const Subdivision& subdivision, const ScaleRows& rows, const Segment& segment,
                      std::span<std::uint16_t> table, Executor& executor) {
  if (rows.scale.encoder.entry_bytes == 8) {
    fill_table<double>(subdivision, rows, segment, HWY_DYNAMIC_DISPATCH(fill_doubles), table,
                       executor);
  } else {
    fill_table<float>(subdivision, rows, segment, HWY_DYNAMIC_DISPATCH(fill_floats), table,
                      executor);
  }
}

}  // namespace keyportal::stages
#endif
