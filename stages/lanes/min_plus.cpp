#include "stages/lanes/min_plus.hpp"

#include <algorithm>

#include "core/src/simd_targets.hpp"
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

/// Keeps `height` rows of one vector's width in registers. Eight hide the latency of an addition.
template <std::size_t height, class Lane>
HWY_INLINE void multiply_rows(const Product<Lane>& product, std::size_t row) {
  const Tag<Lane> tag;
  const Scalars<Lane> left = product.left;
  const Rows<Lane> out = product.out.from(row);
  const Rows<Lane> right = product.right;
  const std::size_t inner = product.inner;
  for (std::size_t column = 0; column < product.columns; column += hn::Lanes(tag)) {
    hn::Vec<Tag<Lane>> least[height];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < height; ++i) {
      least[i] =
          product.overwrite ? hn::Set(tag, unreached<Lane>) : hn::LoadU(tag, out[i] + column);
    }
    const Lane* factors = left.data + row * left.row_step;
    for (std::size_t k = 0; k < inner; ++k, factors += left.column_step) {
      const auto onward = hn::LoadU(tag, right[k] + column);
#pragma GCC unroll 8
      for (std::size_t i = 0; i < height; ++i) {
        least[i] = hn::Min(least[i], hn::Add(onward, hn::Set(tag, factors[i * left.row_step])));
      }
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < height; ++i) hn::StoreU(least[i], tag, out[i] + column);
  }
}

template <class Lane>
void multiply(const Product<Lane>& product) {
  std::size_t row = 0;
  for (; product.rows - row >= 8; row += 8) multiply_rows<8>(product, row);
  switch (product.rows - row) {
    case 1:
      return multiply_rows<1>(product, row);
    case 2:
      return multiply_rows<2>(product, row);
    case 3:
      return multiply_rows<3>(product, row);
    case 4:
      return multiply_rows<4>(product, row);
    case 5:
      return multiply_rows<5>(product, row);
    case 6:
      return multiply_rows<6>(product, row);
    case 7:
      return multiply_rows<7>(product, row);
    default:
      return;
  }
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

/// Multiplies in tiles whose right operand stays in the first-level cache.
template <class Lane>
void multiply_tiles(const Product<Lane>& whole, std::size_t first_row, std::size_t end_row) {
  constexpr std::size_t most_inner = 96;
  const std::size_t inner = std::min(whole.inner, most_inner);
  const std::size_t columns = padded(24 * 1024 / sizeof(Lane) / std::max<std::size_t>(inner, 1));
  for (std::size_t k = 0; k == 0 || k < whole.inner; k += most_inner) {
    const Scalars<Lane> left{
        whole.left.data + first_row * whole.left.row_step + k * whole.left.column_step,
        whole.left.row_step, whole.left.column_step};
    for (std::size_t column = 0; column < whole.columns; column += columns) {
      multiply(Product<Lane>{whole.out.from(first_row, column), left, whole.right.from(k, column),
                             end_row - first_row, std::min(inner, whole.inner - k),
                             std::min(columns, whole.columns - column), whole.overwrite && k == 0});
    }
  }
}

}  // namespace

template <class Lane>
void min_plus(const Product<Lane>& product, Executor& executor) {
  constexpr std::size_t sums_a_task = std::size_t{1} << 23;
  const std::size_t sums_a_row = product.inner * product.columns + 1;
  const std::size_t grain = std::max<std::size_t>(sums_a_task / sums_a_row / 8 * 8, 32);
  if (product.rows <= grain) return multiply_tiles(product, 0, product.rows);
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
