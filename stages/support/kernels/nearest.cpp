#include "stages/support/kernels/nearest.hpp"

#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stages/support/kernels/nearest.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyportal::stages::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lane>
void push(Nearest<Lane> from, Rows<Lane> rows, std::size_t count, Nearest<Lane> to) {
  const hn::CappedTag<Lane, block_entries> tag;
  for (std::size_t j = 0; j < rows.stride; j += hn::Lanes(tag)) {
    auto least = hn::LoadU(tag, to.distance + j);
    auto source = hn::LoadU(tag, to.source + j);
    for (std::size_t i = 0; i < count; ++i) {
      const auto sum = hn::Add(hn::Set(tag, from.distance[i]), hn::LoadU(tag, rows[i] + j));
      source = hn::IfThenElse(hn::Lt(sum, least), hn::Set(tag, from.source[i]), source);
      least = hn::Min(least, sum);
    }
    hn::StoreU(least, tag, to.distance + j);
    hn::StoreU(source, tag, to.source + j);
  }
}

template <class Lane>
void pull(Nearest<Lane> to, Rows<Lane> rows, std::size_t count, Nearest<Lane> from,
          std::size_t columns) {
  const hn::CappedTag<Lane, block_entries> tag;
  const auto far = hn::Set(tag, unreached<Lane>);
  for (std::size_t j = 0; j < columns; j += hn::Lanes(tag)) {
    const auto start =
        hn::IfThenElse(hn::FirstN(tag, columns - j), hn::LoadU(tag, from.distance + j), far);
    for (std::size_t i = 0; i < count; ++i) {
      const auto sum = hn::Add(start, hn::LoadU(tag, rows[i] + j));
      const auto least = hn::MinOfLanes(tag, sum);
      if (!(hn::GetLane(least) < to.distance[i])) continue;
      to.distance[i] = hn::GetLane(least);
      to.source[i] = from.source[j + hn::FindFirstTrue(tag, hn::Eq(sum, least))];
    }
  }
}

template <class Lane>
constexpr NearestKernels<Lane> all{push<Lane>, pull<Lane>};

}  // namespace

ForLanes<NearestKernels> all_nearest_kernels() { return {&all<float>, &all<double>}; }

}  // namespace keyportal::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::stages {

HWY_EXPORT(all_nearest_kernels);

ForLanes<NearestKernels> best_nearest_kernels() {
  return HWY_DYNAMIC_DISPATCH(all_nearest_kernels)();
}

}  // namespace keyportal::stages
#endif
