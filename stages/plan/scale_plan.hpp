// All that is decided about one scale before it is swept.
//
// A portal is a column: those of the root come first, then those of each node below it, so
// two vertices agree on the columns of their common ancestors. Block b has the columns from 16 b
// on.
#pragma once

#include <cstdint>
#include <span>

#include "stages/customise/customisation.hpp"
#include "stages/customise/searches.hpp"
#include "stages/plan/ledger.hpp"

namespace keyportal::stages {

/// Which blocks a row stores: all, or those with a portal within reach.
enum class Density : std::uint8_t { dense, sparse };

struct ScalePlan {
  struct Columns {
    std::uint32_t first;
    std::uint32_t end;
  };
  struct Role {
    /// Of a portal within the radius. A portal names its own.
    std::uint32_t column : 31;
    std::uint32_t is_portal : 1;
  };

  Scale scale;
  Density density = Density::dense;
  /// For each node, those of its own portals.
  Buffer<Columns> columns{};
  std::uint32_t most_columns = 0;
  /// Their places in the front, from each node's Front::first_row on.
  Buffer<std::uint32_t> portals{};
  /// For each position.
  Buffer<Role> roles{};
  /// For each node, in `mask_words` words, a bit for each block that its front's roles name.
  Buffer<std::uint64_t> masks{};
  std::size_t mask_words = 0;
  /// For each direction and position, the blocks that the row stores. Only a sparse scale has
  /// these.
  PerDirection<Buffer<std::uint32_t>> row_blocks{};
  Charge charge{};

  [[nodiscard]] bool dense() const { return density == Density::dense; }
  [[nodiscard]] std::size_t block_bytes() const {
    return std::size_t{block_entries} * scale.encoder.entry_bytes;
  }
  /// Of a row's bitmap of the blocks that it stores.
  [[nodiscard]] std::size_t bitmap_words() const { return dense() ? 0 : words_for(most_columns); }

  [[nodiscard]] std::span<const std::uint32_t> portals_of(const Shape& shape,
                                                          std::uint32_t node) const {
    return {portals.data() + shape.fronts[node].first_row, columns[node].end - columns[node].first};
  }
  [[nodiscard]] std::span<const std::uint64_t> mask_of(std::uint32_t node) const {
    return {masks.data() + node * mask_words, words_for(columns[node].end)};
  }
  /// For a position on the separator of `node`.
  [[nodiscard]] std::uint32_t blocks_of(Direction direction, std::uint32_t node,
                                        std::uint32_t position) const {
    return dense() ? blocks_for(columns[node].end) : row_blocks[direction][position];
  }
};

/// Chooses the portals, and sizes no row. A node gets none if `of_node`, where that is given,
/// leaves out more scales than there are above this one.
ScalePlan plan_scale(const Products& products, const Scale& scale, Density density,
                     Executor& executor, std::span<const index::NodeScales> of_node = {},
                     std::size_t scales_above = 0);
ScalePlan plan_scale(const Searches& searches, const Scale& scale, Density density,
                     Executor& executor);

/// ScalePlan::row_blocks of a sparse scale, before any row is swept.
Buffer<std::uint32_t> size_rows(const Products& products, const ScalePlan& plan,
                                Executor& executor);

/// Whether the portals are the whole separator in its own order. A sweep by products then takes a
/// separator vertex's distances to them from its own row of shortcuts, and else from theirs.
inline bool is_separator_in_order(const Front& front, std::span<const std::uint32_t> portals) {
  return portals.size() == front.separator_size() && front.first_with_row == front.boundary_size &&
         std::is_sorted(portals.begin(), portals.end());
}

}  // namespace keyportal::stages
