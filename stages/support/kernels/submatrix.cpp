// The places rise, so the lanes that go into one vector mostly come from one vector too. One
// permutation then moves them all, and serves every row.
#include "stages/support/kernels/submatrix.hpp"

#include <algorithm>
#include <type_traits>

#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stages/support/kernels/submatrix.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#ifndef KEYPORTAL_SUBMATRIX_KERNELS
#define KEYPORTAL_SUBMATRIX_KERNELS
namespace keyportal::stages {

template <class Lane>
struct SubmatrixKernels {
  /// For the rows of `part` from `begin` to `end`.
  using Move = void (*)(Rows<Lane> part, std::span<const std::uint32_t> places,
                        const FrontMatrix<Lane>& front, std::size_t begin, std::size_t end);
  void (*fill)(Lane* begin, Lane* end);
  Move scatter;
  Move gather;
};

}  // namespace keyportal::stages
#endif

HWY_BEFORE_NAMESPACE();
namespace keyportal::stages::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lane>
using Tag = hn::CappedTag<Lane, block_entries>;

/// Rows that share a permutation. Their cache lines, on both sides, fit the first-level cache.
constexpr std::size_t rows_at_once = 64;

template <class Lane>
void fill(Lane* begin, Lane* end) {
  const Tag<Lane> tag;
  for (; begin < end; begin += hn::Lanes(tag))
    hn::StoreU(hn::Set(tag, unreached<Lane>), tag, begin);
}

/// For each j below `count`, lowers column target(j) of the rows `to` to column source(j) of the
/// rows `from`. Both functions rise. rows_with(column) says how many of the last rows have it.
template <class Lane, class Source, class Target, class RowsWith>
HWY_INLINE void lower_columns(Lane* const* from, std::size_t from_stride, Lane* const* to,
                              std::size_t rows, std::size_t count, const Source& source,
                              const Target& target, const RowsWith& rows_with) {
  const Tag<Lane> tag;
  const hn::RebindToSigned<Tag<Lane>> indices;
  using Index = hn::TFromD<decltype(indices)>;
  const std::size_t lanes = hn::Lanes(tag);
  for (std::size_t j = 0; j < count;) {
    const std::size_t read = std::min<std::size_t>(source(j), from_stride - lanes);
    const std::size_t written = target(j) / lanes * lanes;
    auto picks = hn::Set(indices, -1);
    for (; j < count && source(j) < read + lanes && target(j) < written + lanes; ++j) {
      const auto here = hn::Eq(hn::Iota(indices, 0), hn::Set(indices, Index(target(j) - written)));
      picks = hn::IfThenElse(here, hn::Set(indices, Index(source(j) - read)), picks);
    }
    const auto untouched = hn::RebindMask(tag, hn::Lt(picks, hn::Zero(indices)));
    const auto order = hn::IndicesFromVec(tag, hn::Max(picks, hn::Zero(indices)));
    for (std::size_t row = rows - rows_with(written); row < rows; ++row) {
      const auto old = hn::LoadU(tag, to[row] + written);
      const auto moved = hn::TableLookupLanes(hn::LoadU(tag, from[row] + read), order);
      hn::StoreU(hn::IfThenElse(untouched, old, hn::Min(old, moved)), tag, to[row] + written);
    }
  }
}

template <bool scatter, class Lane>
void move(Rows<Lane> part, std::span<const std::uint32_t> places, const FrontMatrix<Lane>& front,
          std::size_t begin, std::size_t end) {
  const auto in_part = [](std::size_t j) { return j; };
  const auto in_front = [&](std::size_t j) -> std::size_t { return places[j]; };
  for (; begin < end; begin += rows_at_once) {
    const std::size_t rows = std::min(rows_at_once, end - begin);
    Lane* of_part[rows_at_once];
    Lane* of_front[rows_at_once];
    std::size_t on_separator = 0;
    for (std::size_t i = 0; i < rows; ++i) {
      of_part[i] = part[begin + i];
      of_front[i] = front[places[begin + i]];
      on_separator += places[begin + i] >= front.boundary_size ? 1 : 0;
    }
    if constexpr (scatter) {
      lower_columns(
          of_part, part.stride, of_front, rows, places.size(), in_part, in_front,
          [&](std::size_t at) { return at < front.boundary.stride ? rows : on_separator; });
    } else {
      fill(part[begin], part[begin + rows]);
      lower_columns(of_front, front.separator.stride, of_part, rows, places.size(), in_front,
                    in_part, [&](std::size_t /*at*/) { return rows; });
    }
  }
}

template <class Lane>
constexpr SubmatrixKernels<Lane> all{fill<Lane>, move<true, Lane>, move<false, Lane>};

}  // namespace

ForLanes<SubmatrixKernels> all_submatrix_kernels() { return {&all<float>, &all<double>}; }

}  // namespace keyportal::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::stages {

HWY_EXPORT(all_submatrix_kernels);

template <class Lane>
static const SubmatrixKernels<Lane>& submatrix_kernels() {
  return for_lane<Lane>(HWY_DYNAMIC_DISPATCH(all_submatrix_kernels)());
}

template <class Lane>
void fill_unreached(Rows<Lane> rows, std::size_t count, Executor& executor) {
  for_rows(executor, count, rows.stride, [&](std::size_t begin, std::size_t end) {
    submatrix_kernels<Lane>().fill(rows[begin], rows[end]);
  });
}

template <class Lane>
void scatter_lower(Rows<Lane> part, std::span<const std::uint32_t> places,
                   const FrontMatrix<Lane>& front, Executor& executor) {
  for_rows(executor, places.size(), part.stride, [&](std::size_t begin, std::size_t end) {
    submatrix_kernels<Lane>().scatter(part, places, front, begin, end);
  });
}

template <class Lane>
void gather_submatrix(const FrontMatrix<Lane>& front, std::span<const std::uint32_t> places,
                      Rows<Lane> part, Executor& executor) {
  for_rows(executor, places.size(), part.stride, [&](std::size_t begin, std::size_t end) {
    submatrix_kernels<Lane>().gather(part, places, front, begin, end);
  });
}

using Places = std::span<const std::uint32_t>;
template void fill_unreached(Rows<float>, std::size_t, Executor&);
template void fill_unreached(Rows<double>, std::size_t, Executor&);
template void scatter_lower(Rows<float>, Places, const FrontMatrix<float>&, Executor&);
template void scatter_lower(Rows<double>, Places, const FrontMatrix<double>&, Executor&);
template void gather_submatrix(const FrontMatrix<float>&, Places, Rows<float>, Executor&);
template void gather_submatrix(const FrontMatrix<double>&, Places, Rows<double>, Executor&);

}  // namespace keyportal::stages
#endif
