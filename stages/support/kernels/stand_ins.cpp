#include "stages/support/kernels/stand_ins.hpp"

#include <type_traits>

#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stages/support/kernels/stand_ins.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyportal::stages::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lane>
using Tag = hn::CappedTag<Lane, block_entries>;

template <class Lane>
HWY_INLINE auto unbiased(const std::byte* block, std::size_t lane, const Decoding<Lane>& decoding) {
  const Tag<Lane> tag;
  if constexpr (std::is_same_v<Lane, double>) {
    if (decoding.entry_bytes == 8)
      return hn::LoadU(tag, reinterpret_cast<const double*>(block) + lane);
    double wide[block_entries];
    for (std::size_t i = 0; i < hn::Lanes(tag); ++i)
      wide[i] = index::whole_distance(reinterpret_cast<const std::uint32_t*>(block)[lane + i]);
    return hn::LoadU(tag, wide);
  } else {
    const index::Code& code = decoding.code;
    const hn::RebindToUnsigned<Tag<Lane>> words;
    const auto* entries = reinterpret_cast<const std::uint16_t*>(block) + lane;
    const auto wide =
        hn::PromoteTo(words, hn::LoadU(hn::Rebind<std::uint16_t, Tag<Lane>>(), entries));
    const auto bits = hn::Add(hn::Mul(wide, hn::Set(words, code.step)), hn::Set(words, code.base));
    return hn::Sub(hn::BitCast(tag, bits), hn::Set(tag, static_cast<float>(code.bias)));
  }
}

template <class Lane>
void decode(std::span<const std::byte* const> blocks, std::size_t last_lanes,
            const Decoding<Lane>& given, Lane* stretched, Lane* capped, Lane* most) {
  const Tag<Lane> tag;
  // A copy, which the stores cannot be taken to change.
  const Decoding<Lane> decoding = given;
  const auto far = hn::Set(tag, unreached<Lane>);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    for (std::size_t lane = 0; lane < block_entries; lane += hn::Lanes(tag)) {
      auto raw = blocks[i] == nullptr ? far : unbiased<Lane>(blocks[i], lane, decoding);
      if (i + 1 == blocks.size()) {
        raw = hn::IfThenElse(hn::FirstN(tag, last_lanes - std::min(last_lanes, lane)), raw, far);
      }
      const auto longer = hn::Mul(raw, hn::Set(tag, decoding.stretched_factor));
      const auto plain =
          hn::Min(hn::Mul(raw, hn::Set(tag, decoding.factor)), hn::Set(tag, decoding.cap));
      const std::size_t column = i * block_entries + lane;
      hn::StoreU(hn::IfThenElse(hn::Le(longer, hn::Set(tag, decoding.longest)), longer, far), tag,
                 stretched + column);
      hn::StoreU(plain, tag, capped + column);
      hn::StoreU(hn::Max(hn::LoadU(tag, most + column), plain), tag, most + column);
    }
  }
}

template <class Lane>
HWY_INLINE auto sum_at(const Lane* a, const Lane* b, const SharedBlock& block, std::size_t lane) {
  return hn::Add(hn::LoadU(Tag<Lane>(), a + block.in_a + lane),
                 hn::LoadU(Tag<Lane>(), b + block.in_b + lane));
}

/// A portal that still needs a stand-in has a rank in `open`, and the others are `unreached`.
/// rank(block, its old ranks, lane) gives the new ones. Drops the blocks that have no rank left,
/// and returns the least rank.
template <class Lane, class Rank>
HWY_INLINE Lane rerank(std::span<SharedBlock>& shared, Lane* open, const Rank& rank) {
  const Tag<Lane> tag;
  const auto far = hn::Set(tag, unreached<Lane>);
  auto best = far;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < shared.size(); ++i) {
    const SharedBlock block = shared[i];
    auto least = far;
    for (std::size_t lane = 0; lane < block_entries; lane += hn::Lanes(tag)) {
      const auto ranks = rank(block, open + i * block_entries + lane, lane);
      hn::StoreU(ranks, tag, open + kept * block_entries + lane);
      least = hn::Min(least, ranks);
    }
    shared[kept] = block;
    kept += hn::AllFalse(tag, hn::Lt(least, far)) ? 0 : 1;
    best = hn::Min(best, least);
  }
  shared = shared.first(kept);
  return hn::GetLane(hn::MinOfLanes(tag, best));
}

/// Greedy: the block of the open portal with the shortest walks comes next.
template <class Lane>
std::size_t choose(const ClassBounds<Lane>& a, const ClassBounds<Lane>& b,
                   std::span<SharedBlock> shared, Lane longest, std::size_t most, Lane* open,
                   std::uint16_t* out) {
  const Tag<Lane> tag;
  const auto far = hn::Set(tag, unreached<Lane>);
  Lane best =
      rerank(shared, open, [&](const SharedBlock& block, const Lane*, std::size_t lane) HWY_ATTR {
        const auto least = sum_at(a.least, b.least, block, lane);
        return hn::IfThenElse(hn::Le(least, hn::Set(tag, longest)),
                              hn::Add(least, sum_at(a.most, b.most, block, lane)), far);
      });
  std::size_t count = 0;
  for (; !shared.empty() && count < most; ++count) {
    std::size_t first = 0;
    while (hn::AllFalse(tag, hn::Eq(hn::LoadU(tag, open + first), hn::Set(tag, best)))) {
      first += hn::Lanes(tag);
    }
    const SharedBlock chosen = shared[first / block_entries];
    out[count] = chosen.in_front;
    auto surest = far;
    for (std::size_t lane = 0; lane < block_entries; lane += hn::Lanes(tag)) {
      surest = hn::Min(surest, sum_at(a.most, b.most, chosen, lane));
    }
    surest = hn::MinOfLanes(tag, surest);
    const std::size_t block_a = chosen.in_a / block_entries;
    const std::size_t block_b = chosen.in_b / block_entries;
    const bool leads = block_a >= a.first_with_pivots && block_b >= b.first_with_pivots;
    const std::size_t pivot_a = (block_a - a.first_with_pivots) * pivot_lanes.size();
    const std::size_t pivot_b = (block_b - b.first_with_pivots) * pivot_lanes.size();
    best = rerank(
        shared, open, [&](const SharedBlock& block, const Lane* old, std::size_t lane) HWY_ATTR {
          if (block.in_front == chosen.in_front) return far;
          auto served = hn::Le(surest, sum_at(a.least, b.least, block, lane));
          for (std::size_t q = 0; leads && q < pivot_lanes.size(); ++q) {
            const auto lead = sum_at(a.lead[pivot_a + q], b.lead[pivot_b + q], block, lane);
            served = hn::Or(served, hn::Le(hn::Zero(tag), lead));
          }
          return hn::IfThenElse(served, far, hn::LoadU(tag, old));
        });
  }
  return shared.empty() ? count : most + 1;
}

template <class Lane>
constexpr StandInKernels<Lane> all{decode<Lane>, choose<Lane>};

}  // namespace

ForLanes<StandInKernels> all_stand_in_kernels() { return {&all<float>, &all<double>}; }

}  // namespace keyportal::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::stages {

HWY_EXPORT(all_stand_in_kernels);

ForLanes<StandInKernels> best_stand_in_kernels() {
  return HWY_DYNAMIC_DISPATCH(all_stand_in_kernels)();
}

}  // namespace keyportal::stages
#endif
