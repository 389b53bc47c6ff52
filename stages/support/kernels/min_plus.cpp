#include "stages/support/kernels/min_plus.hpp"

#include <algorithm>

#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stages/support/kernels/min_plus.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "stages/support/kernels/strips-inl.hpp"

#ifndef KEYPORTAL_MIN_PLUS_KERNELS
#define KEYPORTAL_MIN_PLUS_KERNELS
namespace keyportal::stages {

/// A tile of the right operand is half of a first-level cache of 32 KiB: up to `tile_inner` rows,
/// each a whole number of the widest strips.
constexpr std::size_t tile_bytes = std::size_t{16} << 10;
constexpr std::size_t strip_bytes = 256;
constexpr std::size_t tile_inner = tile_bytes / strip_bytes;

template <class Lane>
struct MinPlusKernels {
  void (*multiply)(const Product<Lane>& product);
  void (*multiply_listed)(const Product<Lane>& product, const Lane* const* rows_of_right);
  void (*close)(Rows<Lane> rows, std::size_t count, std::size_t first_column);
  void (*copy)(Rows<Lane> from, std::size_t rows, std::size_t columns, Rows<Lane> to);
};

}  // namespace keyportal::stages
#endif

HWY_BEFORE_NAMESPACE();
namespace keyportal::stages::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lane>
using Tag = hn::CappedTag<Lane, most_lanes<Lane>>;

/// Only these targets have the 32 registers that a strip of four vectors takes.
constexpr std::size_t widest_strip = HWY_TARGET <= HWY_AVX3 || HWY_ARCH_ARM_A64 ? 4 : 2;

template <class Lane>
HWY_INLINE void multiply_listed(const Product<Lane>& product, const Lane* const* right) {
  multiply_in_strips<Tag<Lane>, widest_strip>(product, right);
}

/// For an inner size of up to `tile_inner`.
template <class Lane>
void multiply(const Product<Lane>& product) {
  const Lane* right[tile_inner];
  const Lane* row = product.right.data;
#pragma GCC unroll 1
  for (std::size_t k = 0; k < product.inner; ++k, row += product.right.stride) right[k] = row;
  multiply_listed(product, right);
}

/// One pivot at a time, and within it one vector of columns at a time. The pivot's own row and
/// column do not change while it is the pivot.
template <class Lane>
void close(Rows<Lane> rows, std::size_t count, std::size_t first_column) {
  const Tag<Lane> tag;
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t column = 0; column < rows.stride; column += hn::Lanes(tag)) {
      const auto from_k = hn::LoadU(tag, rows[k] + column);
      Lane* row = rows.data;
      for (std::size_t i = 0; i < count; ++i, row += rows.stride) {
        const auto through_k = hn::Add(from_k, hn::Set(tag, row[first_column + k]));
        hn::StoreU(hn::Min(hn::LoadU(tag, row + column), through_k), tag, row + column);
      }
    }
  }
}

template <class Lane>
void copy(Rows<Lane> from, std::size_t rows, std::size_t columns, Rows<Lane> to) {
  const Tag<Lane> tag;
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; column += hn::Lanes(tag)) {
      hn::StoreU(hn::LoadU(tag, from[row] + column), tag, to[row] + column);
    }
  }
}

template <class Lane>
constexpr MinPlusKernels<Lane> all{multiply<Lane>, multiply_listed<Lane>, close<Lane>, copy<Lane>};

}  // namespace

const MinPlusKernels<float>* float_min_plus_kernels() { return &all<float>; }
const MinPlusKernels<double>* double_min_plus_kernels() { return &all<double>; }
const MinPlusKernels<Units>* units_min_plus_kernels() { return &all<Units>; }

}  // namespace keyportal::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::stages {

HWY_EXPORT(float_min_plus_kernels);
HWY_EXPORT(double_min_plus_kernels);
HWY_EXPORT(units_min_plus_kernels);

namespace {

const auto* min_plus_kernels(float /*lane*/) {
  return HWY_DYNAMIC_DISPATCH(float_min_plus_kernels)();
}
const auto* min_plus_kernels(double /*lane*/) {
  return HWY_DYNAMIC_DISPATCH(double_min_plus_kernels)();
}
const auto* min_plus_kernels(Units /*lane*/) {
  return HWY_DYNAMIC_DISPATCH(units_min_plus_kernels)();
}

/// About a tenth of a millisecond.
constexpr std::size_t sums_a_task = std::size_t{1} << 20;

/// Where the rows of the tile's right operand lie far apart and many rows will use them, they are
/// first copied together.
template <class Lane>
void multiply_tile(Product<Lane> tile) {
  const auto* kernels = min_plus_kernels(Lane());
  alignas(cache_line) Lane packed[tile_bytes / sizeof(Lane)];
  if (tile.rows > 16 && tile.right.stride > 2 * tile.columns) {
    kernels->copy(tile.right, tile.inner, tile.columns, {packed, tile.columns});
    tile.right = {packed, tile.columns};
  }
  kernels->multiply(tile);
}

template <class Lane>
void multiply_tiles(const Product<Lane>& whole, std::size_t first_row, std::size_t end_row) {
  constexpr std::size_t band = 128;
  const std::size_t inner = std::clamp<std::size_t>(whole.inner, 1, tile_inner);
  const std::size_t columns = tile_bytes / inner / strip_bytes * strip_bytes / sizeof(Lane);
  // A transposed left operand is read down its columns, so a band of it is copied together too.
  const bool pack_left = whole.left.column_step > 256 && whole.columns > 64;
  Lane packed[band * tile_inner];
  for (std::size_t row = first_row; row < end_row; row += band) {
    const std::size_t rows = std::min(band, end_row - row);
    for (std::size_t k = 0; k == 0 || k < whole.inner; k += inner) {
      const std::size_t depth = std::min(inner, whole.inner - k);
      Scalars<Lane> left = whole.left;
      left.data += row * left.row_step + k * left.column_step;
      if (pack_left) {
        for (std::size_t j = 0; j < depth; ++j)
          std::copy_n(left.data + j * left.column_step, rows, &packed[j * rows]);
        left = {packed, 1, rows};
      }
      for (std::size_t column = 0; column < whole.columns; column += columns) {
        multiply_tile<Lane>({whole.out.from(row, column), left, whole.right.from(k, column), rows,
                             depth, std::min(columns, whole.columns - column),
                             whole.overwrite && k == 0});
      }
    }
  }
}

}  // namespace

template <class Lane>
void min_plus(const Product<Lane>& product, Executor& executor) {
  const std::size_t sums_a_row = product.inner * product.columns;
  if (product.inner <= tile_inner && product.rows <= tile_inner &&
      sums_a_row * sizeof(Lane) <= tile_bytes) {
    return min_plus_kernels(Lane())->multiply(product);
  }
  // A task has at least 64 rows, which share each tile of the right operand, and 128 columns.
  const std::size_t rows = round_up(sums_a_task / (sums_a_row + 1) + 1, 64);
  const std::size_t columns = round_up(2 * sums_a_task / (rows * product.inner + 1) + 1, 128);
  const std::size_t across = (product.columns + columns - 1) / columns;
  const std::size_t tasks = (product.rows + rows - 1) / rows * across;
  for_items(executor, true, tasks, [&](std::size_t task, Executor& inner) {
    const std::size_t row = task / across * rows;
    const std::size_t column = task % across * columns;
    Product<Lane> part = product;
    part.out = product.out.from(0, column);
    part.right = product.right.from(0, column);
    part.columns = std::min(columns, product.columns - column);
    const std::size_t end = std::min(row + rows, product.rows);
    multiply_tiles(part, row, end);
    inner.advance_sums(1.0 * (end - row) * part.inner * part.columns);
  });
}

template <class Lane>
void min_plus(const Product<Lane>& product, const Lane* const* rows_of_right) {
  min_plus_kernels(Lane())->multiply_listed(product, rows_of_right);
}

template <class Lane>
void lower_by_square(Rows<Lane> out, Rows<Lane> rows, std::size_t size, std::size_t inner,
                     bool overwrite, Executor& executor) {
  constexpr std::size_t band = 64;
  // Mirroring a lane takes as long as about 20 sums.
  if (size < 3 * band || inner < 40) {
    return min_plus<Lane>(
        {out, Scalars<Lane>::transposed(rows), rows, size, inner, padded(size), overwrite},
        executor);
  }
  const std::size_t bands = (size + band - 1) / band;
  const bool fork = size * size * inner > 4 * sums_a_task;
  for_items(executor, fork, bands, [&](std::size_t item, Executor& task) {
    const std::size_t first = item * band;
    const std::size_t end = std::min(first + band, size);
    min_plus<Lane>({out.from(first, first), Scalars<Lane>::transposed(rows.from(0, first)),
                    rows.from(0, first), end - first, inner, padded(size) - first, overwrite},
                   task);
    for (std::size_t j = end; j < size; ++j) {
      for (std::size_t i = first; i < end; ++i) out[j][i] = out[i][j];
    }
  });
}

template <class Lane>
void copy_rows(Rows<Lane> from, std::size_t rows, std::size_t columns, Rows<Lane> to) {
  min_plus_kernels(Lane())->copy(from, rows, columns, to);
}

template <class Lane>
void close_rows(Rows<Lane> rows, std::size_t count, std::size_t first_column, Executor& executor) {
  const auto* kernels = min_plus_kernels(Lane());
  if (count <= pivots_a_panel) return kernels->close(rows, count, first_column);
  Workspace workspace(executor.scratch());
  const Rows<Lane> to_panel = take_rows<Lane>(workspace, count, pivots_a_panel);
  const bool fork = count * rows.stride * pivots_a_panel > sums_a_task / 2;
  for (std::size_t first = 0; first < count; first += pivots_a_panel) {
    const std::size_t end = std::min(first + pivots_a_panel, count);
    kernels->close(rows.from(first), end - first, first_column + first);
    for (std::size_t i = 0; i < count; ++i) {
      std::copy_n(rows[i] + first_column + first, end - first, to_panel[i]);
    }
    for_items(executor, fork, 2, [&](std::size_t below, Executor& inner) {
      const std::size_t from = below == 1 ? end : 0;
      min_plus<Lane>({rows.from(from), Scalars<Lane>::of(to_panel.from(from)), rows.from(first),
                      below == 1 ? count - end : first, end - first, rows.stride},
                     inner);
    });
  }
}

template void min_plus(const Product<float>&, Executor&);
template void min_plus(const Product<double>&, Executor&);
template void min_plus(const Product<Units>&, Executor&);
template void min_plus(const Product<float>&, const float* const*);
template void min_plus(const Product<double>&, const double* const*);
template void min_plus(const Product<Units>&, const Units* const*);
template void copy_rows(Rows<Units>, std::size_t, std::size_t, Rows<Units>);
template void copy_rows(Rows<float>, std::size_t, std::size_t, Rows<float>);
template void copy_rows(Rows<double>, std::size_t, std::size_t, Rows<double>);
template void lower_by_square(Rows<float>, Rows<float>, std::size_t, std::size_t, bool, Executor&);
template void lower_by_square(Rows<double>, Rows<double>, std::size_t, std::size_t, bool,
                              Executor&);
template void close_rows(Rows<float>, std::size_t, std::size_t, Executor&);
template void close_rows(Rows<double>, std::size_t, std::size_t, Executor&);

}  // namespace keyportal::stages
#endif
