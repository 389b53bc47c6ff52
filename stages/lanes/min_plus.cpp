#include "stages/lanes/min_plus.hpp"

#include <algorithm>

#include "core/src/simd_targets.hpp"
#include "stages/buffer.hpp"
#include "stages/loops.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stages/lanes/min_plus.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyportal::stages::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lane>
using Tag = hn::CappedTag<Lane, block_entries>;

/// Keeps `height` rows of `width` vectors in registers, from `column` on while they fit.
/// Returns the first column that is left.
template <std::size_t height, std::size_t width, class Lane>
HWY_INLINE std::size_t multiply_strip(const Product<Lane>& product, std::size_t row,
                                      std::size_t column) {
  const Tag<Lane> tag;
  const std::size_t lanes = hn::Lanes(tag);
  const Scalars<Lane> left = product.left;
  const Rows<Lane> out = product.out.from(row);
  const Rows<Lane> right = product.right;
  for (; column + width * lanes <= product.columns; column += width * lanes) {
    hn::Vec<Tag<Lane>> least[height * width];
#pragma GCC unroll 16
    for (std::size_t i = 0; i < height * width; ++i) {
      least[i] = product.overwrite ? hn::Set(tag, unreached<Lane>)
                                   : hn::LoadU(tag, out[i / width] + column + i % width * lanes);
    }
    const Lane* factors = left.data + row * left.row_step;
    const Lane* onward = right.data + column;
    for (std::size_t k = product.inner; k > 0;
         --k, factors += left.column_step, onward += right.stride) {
#pragma GCC unroll 16
      for (std::size_t i = 0; i < height * width; ++i) {
        const auto factor = hn::Set(tag, factors[i / width * left.row_step]);
        least[i] = hn::Min(least[i], hn::Add(factor, hn::LoadU(tag, onward + i % width * lanes)));
      }
    }
#pragma GCC unroll 16
    for (std::size_t i = 0; i < height * width; ++i) {
      hn::StoreU(least[i], tag, out[i / width] + column + i % width * lanes);
    }
  }
  return column;
}

template <std::size_t height, class Lane>
HWY_NOINLINE void multiply_rows(const Product<Lane>& product, std::size_t row) {
  std::size_t column = 0;
  // Only these targets have the 32 registers that a strip of four takes.
  if constexpr (HWY_TARGET <= HWY_AVX3 || HWY_ARCH_ARM_A64)
    column = multiply_strip<height, 4>(product, row, column);
  column = multiply_strip<height, 2>(product, row, column);
  multiply_strip<height, 1>(product, row, column);
}

template <class Lane>
void multiply(const Product<Lane>& product) {
  std::size_t row = 0;
  for (; product.rows - row >= 4; row += 4) multiply_rows<4>(product, row);
  if (product.rows - row == 3) multiply_rows<3>(product, row);
  if (product.rows - row == 2) multiply_rows<2>(product, row);
  if (product.rows - row == 1) multiply_rows<1>(product, row);
}

template <class Lane>
void close(Rows<Lane> rows, std::size_t count, std::size_t first_column) {
  const Tag<Lane> tag;
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t i = 0; i < count; ++i) {
      const Lane to_k = rows[i][first_column + k];
      if (to_k == unreached<Lane>) continue;
      for (std::size_t column = 0; column < rows.stride; column += hn::Lanes(tag)) {
        const auto through_k = hn::Add(hn::LoadU(tag, rows[k] + column), hn::Set(tag, to_k));
        hn::StoreU(hn::Min(hn::LoadU(tag, rows[i] + column), through_k), tag, rows[i] + column);
      }
    }
  }
}

}  // namespace

void multiply_floats(const Product<float>& product) { multiply(product); }
void multiply_doubles(const Product<double>& product) { multiply(product); }
void close_floats(Rows<float> rows, std::size_t count, std::size_t first) {
  close(rows, count, first);
}
void close_doubles(Rows<double> rows, std::size_t count, std::size_t first) {
  close(rows, count, first);
}

}  // namespace keyportal::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::stages {

HWY_EXPORT(multiply_floats);
HWY_EXPORT(multiply_doubles);
HWY_EXPORT(close_floats);
HWY_EXPORT(close_doubles);

namespace {

void multiply(const Product<float>& product) { HWY_DYNAMIC_DISPATCH(multiply_floats)(product); }
void multiply(const Product<double>& product) { HWY_DYNAMIC_DISPATCH(multiply_doubles)(product); }
void close(Rows<float> rows, std::size_t count, std::size_t first) {
  HWY_DYNAMIC_DISPATCH(close_floats)(rows, count, first);
}
void close(Rows<double> rows, std::size_t count, std::size_t first) {
  HWY_DYNAMIC_DISPATCH(close_doubles)(rows, count, first);
}

constexpr std::size_t strip_bytes = 256;
constexpr std::size_t tile_inner = 64;
constexpr std::size_t tile_bytes = 16 * 1024;

/// The tile's right operand fits the first-level cache. Where its rows lie far apart and many rows
/// will use it, it is first copied together.
template <class Lane>
void multiply_tile(Product<Lane> tile) {
  alignas(64) Lane packed[tile_bytes / sizeof(Lane)];
  if (tile.rows > 16 && tile.right.stride > 2 * tile.columns) {
    const Rows<Lane> right{packed, tile.columns};
    for (std::size_t k = 0; k < tile.inner; ++k) std::copy_n(tile.right[k], tile.columns, right[k]);
    tile.right = right;
  }
  multiply(tile);
}

template <class Lane>
void multiply_tiles(const Product<Lane>& whole, std::size_t first_row, std::size_t end_row) {
  const std::size_t rows = end_row - first_row;
  const std::size_t inner = std::clamp<std::size_t>(whole.inner, 1, tile_inner);
  const std::size_t columns = tile_bytes / inner / strip_bytes * strip_bytes / sizeof(Lane);
  Buffer<Lane> packed;
  for (std::size_t k = 0; k == 0 || k < whole.inner; k += inner) {
    const std::size_t depth = std::min(inner, whole.inner - k);
    Scalars<Lane> left = whole.left;
    left.data += first_row * left.row_step + k * left.column_step;
    if (left.column_step > 256 && whole.columns > 64) {
      packed.resize(rows * depth);
      for (std::size_t j = 0; j < depth; ++j)
        std::copy_n(left.data + j * left.column_step, rows, &packed[j * rows]);
      left = {packed.data(), 1, rows};
    }
    for (std::size_t column = 0; column < whole.columns; column += columns) {
      multiply_tile<Lane>({whole.out.from(first_row, column), left, whole.right.from(k, column),
                           rows, depth, std::min(columns, whole.columns - column),
                           whole.overwrite && k == 0});
    }
  }
}

}  // namespace

template <class Lane>
void min_plus(const Product<Lane>& product, Executor& executor) {
  constexpr std::size_t sums_a_task = std::size_t{1} << 23;
  const std::size_t sums_a_row = product.inner * product.columns + 1;
  const std::size_t grain = std::max<std::size_t>(sums_a_task / sums_a_row / 8 * 8, 64);
  for_ranges(executor, product.rows, grain,
             [&](std::size_t begin, std::size_t end) { multiply_tiles(product, begin, end); });
}

template <class Lane>
void close_rows(Rows<Lane> rows, std::size_t count, std::size_t first_column, Executor& executor) {
  constexpr std::size_t panel = 32;
  if (count <= panel) return close(rows, count, first_column);
  const Matrix<Lane> to_panel(count, panel, executor);
  for (std::size_t first = 0; first < count; first += panel) {
    const std::size_t end = std::min(first + panel, count);
    close(rows.from(first), end - first, first_column + first);
    for (std::size_t i = 0; i < count; ++i) {
      std::copy_n(rows[i] + first_column + first, end - first, to_panel[i]);
    }
    for_items(executor, count * rows.stride > 1 << 17, 2, [&](std::size_t below, Executor& inner) {
      const std::size_t from = below == 1 ? end : 0;
      min_plus<Lane>({rows.from(from), Scalars<Lane>::of(to_panel.from(from)), rows.from(first),
                      below == 1 ? count - end : first, end - first, rows.stride},
                     inner);
    });
  }
}

template void min_plus(const Product<float>&, Executor&);
template void min_plus(const Product<double>&, Executor&);
template void close_rows(Rows<float>, std::size_t, std::size_t, Executor&);
template void close_rows(Rows<double>, std::size_t, std::size_t, Executor&);

}  // namespace keyportal::stages
#endif
