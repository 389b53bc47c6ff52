#include "core/src/index/matrix/lane_kernels.hpp"

#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/src/index/matrix/lane_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyportal::index::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Raw>
using StripTag = hn::CappedTag<Raw, strip_lanes>;

template <class Raw>
HWY_INLINE auto lowered(hn::Vec<StripTag<Raw>> least, const Raw* source, const Raw* strip,
                        std::size_t column) {
  const StripTag<Raw> tag;
  return hn::Min(
      least, hn::Add(hn::Set(tag, source[column]), hn::LoadU(tag, strip + column * strip_lanes)));
}

/// Four sums are in flight, since a minimum takes four cycles.
template <class Raw>
void least_sums(std::span<const BlockTerm> terms, const Code& code, StripCells& answers) {
  const StripTag<Raw> tag;
  Raw least[strip_lanes];
  for (std::size_t lane = 0; lane < strip_lanes; lane += hn::Lanes(tag)) {
    auto a = hn::Set(tag, static_cast<Raw>(infinity));
    auto b = a;
    auto c = a;
    auto d = a;
    for (const BlockTerm& term : terms) {
      const auto* const source = static_cast<const Raw*>(term.source);
      const Raw* const strip = static_cast<const Raw*>(term.strip) + lane;
      if (term.columns < block_entries) {
        for (std::size_t column = 0; column < term.columns; column += 2) {
          a = lowered(a, source, strip, column);
          b = lowered(b, source, strip, std::min(column + 1, term.columns - 1));
        }
        continue;
      }
#pragma GCC unroll 4
      for (std::size_t column = 0; column < block_entries; column += 4) {
        a = lowered(a, source, strip, column);
        b = lowered(b, source, strip, column + 1);
        c = lowered(c, source, strip, column + 2);
        d = lowered(d, source, strip, column + 3);
      }
    }
    hn::StoreU(hn::Min(hn::Min(a, b), hn::Min(c, d)), tag, least + lane);
  }
  const StripTag<double> wide;
  for (std::size_t lane = 0; lane < strip_lanes; lane += hn::Lanes(wide)) {
    auto sum = hn::Zero(wide);
    if constexpr (sizeof(Raw) == sizeof(double)) {
      sum = hn::LoadU(wide, least + lane);
    } else {
      sum = hn::PromoteTo(wide, hn::LoadU(hn::Rebind<Raw, StripTag<double>>(), least + lane));
    }
    const auto distance =
        hn::Mul(hn::Sub(sum, hn::Set(wide, 2 * code.bias)), hn::Set(wide, code.unit));
    hn::StoreU(
        hn::IfThenElse(hn::Lt(sum, hn::Set(wide, code.limit)), distance, hn::Set(wide, infinity)),
        wide, &answers[lane]);
  }
}

/// Putting the even items before the odd ones, four times over, transposes a square of 16 by 16.
template <class Raw>
void transpose(const void* rows, void* out) {
  constexpr std::size_t half = strip_lanes * block_entries / 2;
  const auto shuffle = [](const Raw* __restrict from, Raw* __restrict to) HWY_ATTR {
    const StripTag<Raw> tag;
    for (std::size_t i = 0; i < 2 * half; i += 2 * hn::Lanes(tag)) {
      const auto low = hn::LoadU(tag, from + i);
      const auto high = hn::LoadU(tag, from + i + hn::Lanes(tag));
#if HWY_TARGET == HWY_SCALAR
      hn::StoreU(low, tag, to + i / 2);
      hn::StoreU(high, tag, to + half + i / 2);
#else
      hn::StoreU(hn::ConcatEven(tag, high, low), tag, to + i / 2);
      hn::StoreU(hn::ConcatOdd(tag, high, low), tag, to + half + i / 2);
#endif
    }
  };
  alignas(64) Raw between[2 * half];
  shuffle(static_cast<const Raw*>(rows), between);
  shuffle(between, static_cast<Raw*>(out));
  shuffle(static_cast<const Raw*>(out), between);
  shuffle(between, static_cast<Raw*>(out));
}

void lower(double* best, const StripCells& answers, LaneSet lanes) {
  const StripTag<double> tag;
  for (std::size_t lane = 0; lane < strip_lanes; lane += hn::Lanes(tag)) {
    const std::uint64_t bits = lanes >> lane;
    const auto chosen = hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits));
    const auto old = hn::LoadU(tag, best + lane);
    hn::StoreU(hn::IfThenElse(chosen, hn::Min(old, hn::LoadU(tag, &answers[lane])), old), tag,
               best + lane);
  }
}

template <bool less>
LaneSet compared(const StripCells& answers, double bound) {
  const hn::CappedTag<double, 8> tag;
  LaneSet lanes = 0;
  for (std::size_t lane = 0; lane < strip_lanes; lane += hn::Lanes(tag)) {
    const auto answer = hn::LoadU(tag, &answers[lane]);
    std::uint8_t bits[8];
    hn::StoreMaskBits(
        tag, less ? hn::Lt(answer, hn::Set(tag, bound)) : hn::Gt(answer, hn::Set(tag, bound)),
        bits);
    lanes |= LaneSet{bits[0]} << lane;
  }
  return lanes;
}

LaneKernels lane_kernels_for(bool exact) {
  if (exact) return {least_sums<double>, transpose<double>, lower, compared<true>, compared<false>};
  return {least_sums<float>, transpose<float>, lower, compared<true>, compared<false>};
}

}  // namespace
}  // namespace keyportal::index::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::index {

HWY_EXPORT(lane_kernels_for);

LaneKernels lane_kernels(bool exact) { return HWY_DYNAMIC_DISPATCH(lane_kernels_for)(exact); }

}  // namespace keyportal::index
#endif
