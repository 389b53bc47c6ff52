#include "core/src/index/matrix/lane_kernels.hpp"

#include <bit>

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

template <class Tag>
HWY_INLINE auto mask_of(Tag tag, std::uint64_t bits) {
  return hn::LoadMaskBits(tag, reinterpret_cast<const std::uint8_t*>(&bits));
}

template <class Raw>
HWY_INLINE auto lowered(hn::Vec<StripTag<Raw>> least, const Raw* source, const Raw* strip,
                        std::size_t column) {
  const StripTag<Raw> tag;
  return hn::Min(
      least, hn::Add(hn::Set(tag, source[column]), hn::LoadU(tag, strip + column * strip_lanes)));
}

/// Lowers `least` by the terms. Four sums are in flight, since a minimum takes four cycles.
template <class Raw>
HWY_INLINE void multiply(std::span<const BlockTerm> terms, Raw* least) {
  const StripTag<Raw> tag;
  for (std::size_t lane = 0; lane < strip_lanes; lane += hn::Lanes(tag)) {
    auto a = hn::LoadU(tag, least + lane);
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
}

/// No sum of a block is less than that of its least values.
template <class Raw>
HWY_INLINE Raw lower_bound(const BlockTerm& term, std::size_t lane) {
  return static_cast<const Raw*>(term.source)[block_entries] +
         static_cast<const Raw*>(term.strip)[block_entries * strip_lanes + lane];
}

/// Multiplies the term that promises most, and returns the others that may still lower a lane.
template <class Raw>
HWY_INLINE std::span<BlockTerm> prune(std::span<BlockTerm> terms, std::size_t lane, Raw* least) {
  using Bits = hwy::MakeUnsigned<Raw>;
  // Values that are not negative sort like their bits, and any order would be right.
  std::uint64_t best = UINT64_MAX;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const std::uint64_t bits = std::bit_cast<Bits>(lower_bound<Raw>(terms[i], lane));
    best = std::min(best, bits >> (8 * sizeof(Raw) - 32) << 32 | i);
  }
  std::swap(terms[best & UINT32_MAX], terms.back());
  multiply(terms.last(1), least);
  const StripTag<Raw> tag;
  std::size_t kept = 0;
  for (const BlockTerm term : terms.first(terms.size() - 1)) {
    const auto from = hn::Set(tag, static_cast<const Raw*>(term.source)[block_entries]);
    const Raw* const to = static_cast<const Raw*>(term.strip) + block_entries * strip_lanes;
    auto lowers = hn::Lt(hn::Add(from, hn::LoadU(tag, to)), hn::LoadU(tag, least));
    for (std::size_t i = hn::Lanes(tag); i < strip_lanes; i += hn::Lanes(tag)) {
      lowers =
          hn::Or(lowers, hn::Lt(hn::Add(from, hn::LoadU(tag, to + i)), hn::LoadU(tag, least + i)));
    }
    terms[kept] = term;
    kept += hn::AllFalse(tag, lowers) ? 0 : 1;
  }
  return terms.first(kept);
}

template <class Raw>
void least_sums(std::span<BlockTerm> terms, LaneSet lanes, const Code& code, StripCells& answers) {
  constexpr std::size_t fewest_to_prune = 4;
  const StripTag<Raw> tag;
  // The other lanes start at 0, so that they keep no term.
  Raw least[strip_lanes];
  for (std::size_t lane = 0; lane < strip_lanes; lane += hn::Lanes(tag)) {
    hn::StoreU(
        hn::IfThenElseZero(mask_of(tag, lanes >> lane), hn::Set(tag, static_cast<Raw>(code.limit))),
        tag, least + lane);
  }
  if (terms.size() >= fewest_to_prune) terms = prune(terms, std::countr_zero(lanes), least);
  multiply(terms, least);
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

template <class Raw>
void finish_source(void* block) {
  const StripTag<Raw> tag;
  Raw* const raws = static_cast<Raw*>(block);
  auto least = hn::LoadU(tag, raws);
  for (std::size_t i = hn::Lanes(tag); i < block_entries; i += hn::Lanes(tag))
    least = hn::Min(least, hn::LoadU(tag, raws + i));
  raws[block_entries] = hn::GetLane(hn::MinOfLanes(tag, least));
}

template <class Raw>
void finish_strip(void* block) {
  const StripTag<Raw> tag;
  for (std::size_t lane = 0; lane < strip_lanes; lane += hn::Lanes(tag)) {
    Raw* const raws = static_cast<Raw*>(block) + lane;
    auto least = hn::LoadU(tag, raws);
    for (std::size_t column = 1; column < block_entries; ++column)
      least = hn::Min(least, hn::LoadU(tag, raws + column * strip_lanes));
    hn::StoreU(least, tag, raws + block_entries * strip_lanes);
  }
}

void lower(double* best, const StripCells& answers, LaneSet lanes) {
  const StripTag<double> tag;
  for (std::size_t lane = 0; lane < strip_lanes; lane += hn::Lanes(tag)) {
    const auto chosen = mask_of(tag, lanes >> lane);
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

void places(std::uint32_t source, std::uint32_t row, std::span<const std::uint32_t> targets,
            const std::uint32_t* columns, std::uint32_t* out) {
  const StripTag<std::uint32_t> tag;
  for (std::size_t j = 0; j < targets.size(); j += hn::Lanes(tag)) {
    hn::StoreU(hn::Max(hn::Add(hn::Set(tag, row), hn::LoadU(tag, &targets[j])),
                       hn::Add(hn::Set(tag, source), hn::LoadU(tag, columns + j))),
               tag, out + j);
  }
}

void certify(double source_offset, std::span<const double> offsets, const double* offsets_below,
             double unit, double* answers, std::uint16_t* open) {
  const hn::CappedTag<double, 8> tag;
  for (std::size_t first = 0; first < offsets.size(); first += strip_lanes) {
    LaneSet certified = 0;
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < strip_lanes; lane += hn::Lanes(tag)) {
      const std::size_t j = first + lane;
      const auto sum = hn::Add(hn::Set(tag, source_offset), hn::LoadU(tag, &offsets[j]));
      const auto good = hn::Lt(sum, hn::LoadU(tag, offsets_below + j));
      const auto answer = hn::Add(hn::LoadU(tag, answers + j), hn::Mul(sum, hn::Set(tag, unit)));
      hn::StoreU(hn::IfThenElse(good, answer, hn::Set(tag, infinity)), tag, answers + j);
      std::uint8_t bits[8];
      hn::StoreMaskBits(tag, good, bits);
      certified |= LaneSet{bits[0]} << lane;
    }
    *open++ = ~certified;
  }
}

template <class Raw>
LaneKernels kernels_of() {
  return {least_sums<Raw>, finish_source<Raw>, finish_strip<Raw>, transpose<Raw>,
          lower,           compared<true>,     compared<false>,   places,
          certify};
}

LaneKernels lane_kernels_for(bool exact) {
  return exact ? kernels_of<double>() : kernels_of<float>();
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
