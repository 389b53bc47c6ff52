#include "stages/support/kernels/relax.hpp"

#include <cstring>

#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stages/support/kernels/relax.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyportal::stages::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// Returns whether any lane fell.
template <std::size_t lanes, class Lane>
HWY_INLINE bool relax(Lane* to, const Lane* from, Lane length, Lane reach) {
  const hn::CappedTag<Lane, lanes> tag;
  auto fell = hn::FirstN(tag, 0);
  for (std::size_t i = 0; i < lanes; i += hn::Lanes(tag)) {
    const auto old = hn::LoadU(tag, to + i);
    const auto sum = hn::Add(hn::LoadU(tag, from + i), hn::Set(tag, length));
    const auto better = hn::And(hn::Lt(sum, old), hn::Le(sum, hn::Set(tag, reach)));
    hn::StoreU(hn::IfThenElse(better, sum, old), tag, to + i);
    fell = hn::Or(fell, better);
  }
  return !hn::AllFalse(tag, fell);
}

/// Works on `lanes` lanes of each block, from `first_lane` on. Takes a copy of the graph, which the
/// stores cannot be taken to change.
template <std::size_t lanes, class Lane>
std::size_t pass_over(const LaneGraph<Lane> graph, std::size_t first_lane, bool backward) {
  constexpr std::size_t word = sizeof(std::uint64_t);
  const std::size_t end = round_up(graph.size, word);
  Lane* const rows = graph.rows.data + first_lane;
  // The rows of a large node are not in the caches, and those of later heads are asked for early.
  const std::size_t ahead =
      graph.size * block_entries * sizeof(Lane) > huge_page / 4 ? 5 : graph.size;
  std::size_t visited = 0;
  for (std::size_t step = 0; step < end; ++step) {
    const std::size_t v = backward ? end - 1 - step : step;
    // Late passes find few dirty vertices, and go over the others a word at a time.
    if (step % word == 0) {
      std::uint64_t any = 0;
      std::memcpy(&any, graph.dirty + v / word * word, word);
      if (any == 0) {
        step += word - 1;
        continue;
      }
    }
    if (graph.dirty[v] == 0) continue;
    graph.dirty[v] = 0;
    ++visited;
    if (const std::size_t next = backward ? v - ahead : v + ahead;
        next < graph.size && graph.dirty[next] != 0) {
      for (std::size_t arc = graph.first_arc[next]; arc < graph.first_arc[next + 1]; ++arc) {
        const Lane* row = rows + std::size_t{graph.arcs[arc].head} * block_entries;
        for (std::size_t i = 0; i < lanes; i += cache_line / sizeof(Lane))
          __builtin_prefetch(row + i);
      }
    }
    for (std::size_t arc = graph.first_arc[v], last = graph.first_arc[v + 1]; arc < last; ++arc) {
      const std::size_t head = graph.arcs[arc].head;
      const bool fell = relax<lanes>(rows + head * block_entries, rows + v * block_entries,
                                     graph.arcs[arc].length, graph.reach);
      graph.dirty[head] |= fell ? 1 : 0;
    }
  }
  return visited;
}

/// Most nodes have a few portals, which lie in one half of their block.
template <class Lane>
std::size_t pass(const LaneGraph<Lane>& graph, bool backward) {
  constexpr std::size_t half = block_entries / 2;
  if (graph.first_lane >= half || graph.end_lane <= half) {
    return pass_over<half>(graph, graph.first_lane / half * half, backward);
  }
  return pass_over<block_entries>(graph, 0, backward);
}

template <class Lane>
Lane least_sum(const Lane* a, const Lane* b, std::size_t count) {
  const hn::CappedTag<Lane, block_entries> tag;
  auto least = hn::Set(tag, unreached<Lane>);
  for (std::size_t j = 0; j < count; j += hn::Lanes(tag)) {
    const auto sum = hn::Add(hn::LoadU(tag, a + j), hn::LoadU(tag, b + j));
    least = hn::IfThenElse(hn::FirstN(tag, std::min(count - j, hn::Lanes(tag))),
                           hn::Min(least, sum), least);
  }
  return hn::GetLane(hn::MinOfLanes(tag, least));
}

template <class Lane>
bool lower(Lane* to, const Lane* from, Lane length, Lane reach) {
  return relax<block_entries>(to, from, length, reach);
}

template <class Lane>
constexpr RelaxKernels<Lane> all{pass<Lane>, least_sum<Lane>, lower<Lane>};

}  // namespace

ForLanes<RelaxKernels> all_relax_kernels() { return {&all<float>, &all<double>}; }

}  // namespace keyportal::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::stages {

HWY_EXPORT(all_relax_kernels);

ForLanes<RelaxKernels> best_relax_kernels() { return HWY_DYNAMIC_DISPATCH(all_relax_kernels)(); }

}  // namespace keyportal::stages
#endif
