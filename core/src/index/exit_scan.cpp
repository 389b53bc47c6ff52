// The query of exit labels. Each end's row is the lesser of its exits' rows, each with its offset
// added, and the two are joined on the front of the lowest node X that holds both first exits.
//
// That front has a vertex of a shortest path between any two of the exits. If both lie in X, then X
// is the lowest node that holds them. And an exit outside X has a neighbour in it, so it is on the
// front itself. The higher of two such exits has a column in both rows.
#include <algorithm>
#include <array>
#include <bit>

#include "core/src/index/exit_labels.hpp"
#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/src/index/exit_scan.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/src/index/entry_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace keyportal::index::HWY_NAMESPACE {
namespace {

template <class Entry>
constexpr std::array<Entry, block_entries> unreached_block() {
  std::array<Entry, block_entries> block{};
  block.fill(std::is_integral_v<Entry> ? std::numeric_limits<Entry>::max()
                                       : std::numeric_limits<Entry>::infinity());
  return block;
}

/// The row of one end: least_over_exits from it to each portal, in vector lanes.
template <class Entry>
class ExitRows {
 public:
  using Lanes = EntryLanes<Entry>;

  HWY_INLINE ExitRows(const ExitLabels& labels, std::uint32_t vertex, Direction direction) {
    const auto& head = labels.head<Entry>(vertex, direction);
    second_blocks_ = head.second_blocks();
    for (const int exit : {0, 1}) {
      rows_[exit] = labels.row<Entry>(vertex, exit, direction);
      offsets_[exit] = head.offsets[exit];
      if constexpr (Lanes::coded)
        offsets_[exit] = Code{0, labels.twigs.code().step}.raw(head.offsets[exit]);
    }
  }

  HWY_INLINE void prefetch(std::uint32_t block) const {
    __builtin_prefetch(rows_[0] + block * block_entries);
    __builtin_prefetch(second(block));
  }

  HWY_INLINE void prefetch_start() const {
    for (const Entry* row : rows_) {
#pragma GCC unroll 4
      for (std::size_t line = 0; line < 4; ++line) __builtin_prefetch(row + 64 * line);
    }
  }

  [[nodiscard]] HWY_INLINE typename Lanes::Vector load(std::uint32_t block, std::uint32_t lane,
                                                       const Code& code) const {
    const typename Lanes::Tag tag;
    return hn::Min(Lanes::add(Lanes::load(rows_[0] + block * block_entries + lane, code),
                              hn::Set(tag, offsets_[0])),
                   Lanes::add(Lanes::load(second(block) + lane, code), hn::Set(tag, offsets_[1])));
  }

 private:
  static constexpr auto missing = unreached_block<Entry>();

  /// Without a branch, which the processor could not predict.
  [[nodiscard]] HWY_INLINE const Entry* second(std::uint32_t block) const {
    const std::array<const Entry*, 2> choice{missing.data(), rows_[1] + block * block_entries};
    return choice[block < second_blocks_ ? 1 : 0];
  }

  std::array<const Entry*, 2> rows_;
  std::array<typename Lanes::Raw, 2> offsets_;
  std::uint32_t second_blocks_;
};

template <class Entry>
HWY_INLINE const FrontBlocks& front_of(const ExitLabels& labels, std::uint32_t u, std::uint32_t v) {
  return labels.front(labels.head<Entry>(u, forward).key(), labels.head<Entry>(v, backward).key());
}

template <class Entry>
HWY_INLINE bool may_share_twig(const ExitLabels& labels, std::uint32_t u, std::uint32_t v) {
  return same_exits(labels.head<Entry>(u, forward), labels.head<Entry>(v, backward));
}

template <class Entry>
HWY_INLINE void prefetch_rows(const ExitLabels& labels, std::uint32_t u, std::uint32_t v,
                              FrontBlocks front) {
  const ExitRows<Entry> from(labels, u, forward);
  const ExitRows<Entry> to(labels, v, backward);
  for (std::uint64_t bits = front.blocks(); bits != 0; bits &= bits - 1) {
    from.prefetch(std::countr_zero(bits));
    to.prefetch(std::countr_zero(bits));
  }
}

template <class Entry>
HWY_INLINE double join(const ExitLabels& labels, std::uint32_t u, std::uint32_t v,
                       FrontBlocks front) {
  using Lanes = EntryLanes<Entry>;
  const typename Lanes::Tag tag;
  const ExitRows<Entry> from(labels, u, forward);
  const ExitRows<Entry> to(labels, v, backward);
  const Code code{0, labels.code.step};
  const double direct = may_share_twig<Entry>(labels, u, v) ? labels.twigs.direct(u, v) : infinity;
  auto least = Lanes::unreached();
  std::uint32_t shared = block_entries - front.unshared();
  for (std::uint64_t bits = front.blocks(); bits != 0; shared = block_entries) {
    const std::uint32_t block = std::bit_width(bits) - 1;
    bits ^= std::uint64_t{1} << block;
#pragma GCC unroll 4
    for (std::uint32_t lane = 0; lane < block_entries; lane += hn::Lanes(tag)) {
      const auto sum = Lanes::add(from.load(block, lane, code), to.load(block, lane, code));
      least = hn::Min(least, hn::Max(sum, hn::LoadU(tag, Lanes::floors(shared) + lane)));
    }
  }
  return std::min(direct, Lanes::distance(least, labels.code));
}

template <class Entry>
double exit_distance(const ExitLabels& labels, std::uint32_t u, std::uint32_t v) {
  // The node's record is not worth waiting for where whole rows span about four cache lines.
  if constexpr (sizeof(Entry) == 1) {
    ExitRows<Entry>(labels, u, forward).prefetch_start();
    ExitRows<Entry>(labels, v, backward).prefetch_start();
  }
  const FrontBlocks front = front_of<Entry>(labels, u, v);
  if constexpr (sizeof(Entry) > 1) prefetch_rows<Entry>(labels, u, v, front);
  return join<Entry>(labels, u, v, front);
}

template <class Entry>
void decode_block(const ExitLabels& labels, std::uint32_t vertex, Direction direction,
                  std::uint32_t block, void* out) {
  const typename EntryLanes<Entry>::Tag tag;
  const ExitRows<Entry> rows(labels, vertex, direction);
  typename EntryLanes<Entry>::Raw raws[block_entries];
  for (std::uint32_t lane = 0; lane < block_entries; lane += hn::Lanes(tag))
    hn::StoreU(rows.load(block, lane, {0, labels.code.step}), tag, raws + lane);
  std::copy_n(raws, block_entries, static_cast<RawOf<Entry>*>(out));
}

/// A pipeline of four steps, each of which asks for the memory that the next will read.
template <class Entry>
void exit_distances(const ExitLabels& labels, const Batch& batch) {
  constexpr std::size_t gap = 4;
  const std::size_t size = batch.open.size();
  const auto ends = [&](std::size_t i) {
    return std::pair(batch.sources[batch.open[i].pair].index,
                     batch.targets[batch.open[i].pair].index);
  };
  std::array<const FrontBlocks*, 4 * gap> fronts{};
  for (std::size_t i = 0; i < size + 3 * gap; ++i) {
    if (i < size) {
      __builtin_prefetch(&labels.head<Entry>(ends(i).first, forward));
      __builtin_prefetch(&labels.head<Entry>(ends(i).second, backward));
    }
    if (const std::size_t j = i - gap; j < size) {
      const auto [u, v] = ends(j);
      __builtin_prefetch(fronts[j % fronts.size()] = &front_of<Entry>(labels, u, v));
      if (may_share_twig<Entry>(labels, u, v)) {
        labels.twigs.prefetch_vertex(u);
        labels.twigs.prefetch_vertex(v);
      }
    }
    if (const std::size_t j = i - 2 * gap; j < size) {
      const auto [u, v] = ends(j);
      prefetch_rows<Entry>(labels, u, v, *fronts[j % fronts.size()]);
      if (may_share_twig<Entry>(labels, u, v)) {
        labels.twigs.prefetch_entries(u, forward);
        labels.twigs.prefetch_entries(v, backward);
      }
    }
    if (const std::size_t j = i - 3 * gap; j < size) {
      const auto [u, v] = ends(j);
      batch.out[batch.open[j].pair] = join<Entry>(labels, u, v, *fronts[j % fronts.size()]);
    }
  }
}

}  // namespace

ExitLabels::Kernels exit_kernels_for(std::uint32_t entry_bytes) {
  return with_any_entry(entry_bytes, []<class Entry>(Entry) {
    return ExitLabels::Kernels{exit_distance<Entry>, exit_distances<Entry>, decode_block<Entry>};
  });
}

}  // namespace keyportal::index::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::index {

HWY_EXPORT(exit_kernels_for);

ExitLabels::Kernels exit_kernels(std::uint32_t entry_bytes) {
  return HWY_DYNAMIC_DISPATCH(exit_kernels_for)(entry_bytes);
}

}  // namespace keyportal::index
#endif
