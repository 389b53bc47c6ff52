// Shortest paths between two small groups of vertices cross a long separator in a short stretch.
// For each tile of the product a pivot is taken, the best row for one pair. A row k is dominated if
// left[k][i] - left[pivot][i] + right[k][j] - right[pivot][j] >= 0 for all i and j, and the two
// halves of that sum can be bounded apart. Whole numbers make this exact.
#include "stages/support/kernels/dominance.hpp"

#include <algorithm>

#include "core/src/simd_targets.hpp"
#include "stages/support/kernels/min_plus.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stages/support/kernels/dominance.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyportal::stages::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<std::int16_t, most_lanes<Units>>;

/// Lane by lane, the least of row - pivot.
HWY_INLINE hn::Vec<Tag> least_excess(const Units* row, const Units* pivot, std::size_t count) {
  const Tag tag;
  const hn::RebindToUnsigned<Tag> units;
  auto least = hn::Set(tag, INT16_MAX);
  for (std::size_t i = 0; i < count; i += hn::Lanes(tag)) {
    const auto excess = hn::Sub(hn::LoadU(units, row + i), hn::LoadU(units, pivot + i));
    least = hn::Min(least, hn::BitCast(tag, excess));
  }
  return least;
}

}  // namespace

/// Lists the pivot, and the rows that it does not dominate. Returns their count.
std::size_t undominated_rows(const SiftedProduct& tile, std::size_t pivot, std::uint32_t* out) {
  const Tag tag;
  constexpr std::size_t ahead = 8;
  std::size_t count = 0;
  for (std::size_t k = 0; k < tile.inner; ++k) {
    for (std::size_t j = 0; k + ahead < tile.inner && j < tile.columns; j += most_lanes<Units>) {
      __builtin_prefetch(tile.right[k + ahead] + j);
    }
    const auto left = hn::MinOfLanes(tag, least_excess(tile.left[k], tile.left[pivot], tile.rows));
    const auto right = least_excess(tile.right[k], tile.right[pivot], tile.columns);
    out[count] = k;
    count += static_cast<int>(k == pivot) |
             static_cast<int>(!hn::AllFalse(tag, hn::Lt(right, hn::Neg(left))));
  }
  return count;
}

}  // namespace keyportal::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::stages {

HWY_EXPORT(undominated_rows);

namespace {

/// Wider tiles have fewer rows to test, and narrower ones more that are dominated.
constexpr std::size_t tile_columns = 128;

std::size_t choose_pivot(const SiftedProduct& tile) {
  // A row that is nearly the best dominates nearly as many.
  constexpr std::size_t stride = 8;
  std::pair<unsigned, std::size_t> best{UINT32_MAX, 0};
  for (std::size_t k = 0; k < tile.inner; k += stride) {
    best = std::min(best, {tile.left[k][tile.rows / 2] + tile.right[k][tile.columns / 2], k});
  }
  return best.second;
}

}  // namespace

void sifted_min_plus(const SiftedProduct& product, Scratch& scratch) {
  Workspace workspace(scratch);
  const Rows<Units> left = take_rows<Units>(workspace, product.inner, product.rows);
  copy_rows(product.left, product.inner, product.rows, left);
  const auto kept = workspace.take<std::uint32_t>(product.inner + 1);
  constexpr std::size_t depth = 64;
  const Rows<Units> some_left = take_rows<Units>(workspace, depth, product.rows);
  const Rows<Units> some_right = take_rows<Units>(workspace, depth, tile_columns);
  std::array<const Units*, depth> rows_of_right{};
  for (std::size_t k = 0; k < depth; ++k) rows_of_right[k] = some_right[k];
  for (std::size_t column = 0; column < product.columns; column += tile_columns) {
    const SiftedProduct tile{product.out.from(0, column),
                             left,
                             product.right.from(0, column),
                             product.rows,
                             product.inner,
                             std::min(tile_columns, product.columns - column)};
    const std::size_t count =
        HWY_DYNAMIC_DISPATCH(undominated_rows)(tile, choose_pivot(tile), kept.data());
    for (std::size_t first = 0; first < count; first += depth) {
      const std::size_t inner = std::min(depth, count - first);
      for (std::size_t k = 0; k < inner; ++k) {
        std::copy_n(left[kept[first + k]], tile.rows, some_left[k]);
        std::copy_n(tile.right[kept[first + k]], tile.columns, some_right[k]);
      }
      min_plus<Units>(
          {tile.out, Scalars<Units>::transposed(some_left), {}, tile.rows, inner, tile.columns},
          rows_of_right.data());
    }
  }
}

}  // namespace keyportal::stages
#endif
