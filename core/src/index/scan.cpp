// The query of a set of labels: the least d(u, p) + d(p, v) over the portals p that u and v
// share in one scale, tried from the likeliest scale until an answer certifies itself. Where
// the pair's node has key lines, only the blocks that they list are read.
#include "core/src/index/scan.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/src/index/scan.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/src/index/entry_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace keyportal::index::HWY_NAMESPACE {
namespace {

struct Query : ScaleCursor {
  const Head* u;
  const Head* v;
  const std::uint32_t* node;
  /// For key lines: the two vertices, and the slot of their node.
  std::uint32_t vertex_u;
  std::uint32_t vertex_v;
  std::uint32_t slot;
  /// The scale's key lines for the pair; without data where there are none.
  BlockList listed{};
};

/// Labels without key lines have kernels of their own, which do not look for any.
template <bool keyed>
HWY_INLINE void enter_scale(const Labels& labels, Query& query, std::uint32_t scale) {
  query.scale = scale;
  if (!keyed) return;
  query.listed = labels.key_lines[scale].find(query.vertex_u, query.u->home, query.vertex_v,
                                              query.v->home, query.slot);
}

/// The least sum of two entries, over blocks.
template <class Entry>
class Least {
 public:
  HWY_INLINE explicit Least(const Code& code) : code_(code) {}

  HWY_INLINE void operator()(const Entry* a, const Entry* b, std::uint32_t shared) {
    const auto* const floors = Lanes::floors(std::min(shared, block_entries));
#pragma GCC unroll 4
    for (std::uint32_t i = 0; i < block_entries; i += hn::Lanes(Tag())) {
      const auto sum = Lanes::add(Lanes::load(a + i, code_), Lanes::load(b + i, code_));
      least_ = hn::Min(least_, hn::Max(sum, hn::LoadU(Tag(), floors + i)));
    }
  }
  [[nodiscard]] HWY_INLINE double distance() const { return Lanes::distance(least_, code_); }

 private:
  using Lanes = EntryLanes<Entry>;
  using Tag = typename Lanes::Tag;

  const Code& code_;
  hn::Vec<Tag> least_ = Lanes::unreached();
};

/// The blocks to read among 64: those of the front where the scale has a mask, else all shared.
HWY_INLINE std::uint64_t wanted(const Labels& labels, const Query& query, std::uint32_t word,
                                std::uint32_t blocks) {
  const std::uint64_t shared = ~std::uint64_t{0} >> (64 - std::min(blocks - 64 * word, 64U));
  const std::uint64_t start = labels.masks.start[query.scale];
  if (start == 0) return shared;
  return shared & load<std::uint64_t>(reinterpret_cast<const std::byte*>(query.node) + start +
                                      8 * std::size_t{word});
}

template <class Entry, class Visit>
HWY_INLINE void visit_dense(const Labels& labels, const Query& query, Visit& visit) {
  const std::uint32_t end = query.node[1 + query.scale];
  const std::uint32_t blocks = (end + block_entries - 1) / block_entries;
  const std::uint32_t in_head = labels.header.head_blocks;
  const std::uint32_t words = labels.header.bitmap_words;
  const auto* head_u = labels.head_blocks<Entry>(*query.u);
  const auto* head_v = labels.head_blocks<Entry>(*query.v);
  const auto* tail_u = labels.tail_block<Entry>(*query.u, Labels::blocks_before(*query.u, words));
  const auto* tail_v = labels.tail_block<Entry>(*query.v, Labels::blocks_before(*query.v, words));
  for (std::uint32_t word = 0; 64 * word < blocks; ++word) {
    for (auto bits = wanted(labels, query, word, blocks); bits != 0; bits &= bits - 1) {
      const std::uint32_t block = 64 * word + std::countr_zero(bits);
      const bool early = block < in_head;
      const std::size_t place = (early ? block : block - in_head) * block_entries;
      visit((early ? head_u : tail_u) + place, (early ? head_v : tail_v) + place,
            end - block * block_entries);
    }
  }
}

template <class Entry, class Visit>
HWY_INLINE void visit_sparse(const Labels& labels, const Query& query, Visit& visit) {
  const std::uint32_t end = query.node[1 + query.scale];
  const std::uint32_t blocks = (end + block_entries - 1) / block_entries;
  const std::uint32_t first_word = labels.scales[query.scale].first_word;
  const auto* u = labels.tail_block<Entry>(*query.u, Labels::blocks_before(*query.u, first_word));
  const auto* v = labels.tail_block<Entry>(*query.v, Labels::blocks_before(*query.v, first_word));
  for (std::uint32_t word = 0; 64 * word < blocks; ++word) {
    const std::uint64_t in_u = Labels::bitmap(*query.u)[first_word + word];
    const std::uint64_t in_v = Labels::bitmap(*query.v)[first_word + word];
    auto bits = wanted(labels, query, word, blocks) & in_u & in_v;
    for (; bits != 0; bits &= bits - 1) {
      const std::uint64_t below = (bits & -bits) - 1;
      visit(u + std::popcount(in_u & below) * block_entries,
            v + std::popcount(in_v & below) * block_entries,
            end - (64 * word + std::countr_zero(bits)) * block_entries);
    }
    u += std::popcount(in_u) * block_entries;
    v += std::popcount(in_v) * block_entries;
  }
}

template <class Entry, class Visit>
HWY_INLINE void visit_listed(const Labels& labels, const Query& query, Visit&& visit) {
  const std::uint32_t end = query.node[1 + query.scale];
  for (const std::uint32_t block : query.listed) {
    if (block * block_entries >= end) continue;
    const auto* u = labels.find_block<Entry>(*query.u, query.scale, block);
    const auto* v = labels.find_block<Entry>(*query.v, query.scale, block);
    if (u != nullptr && v != nullptr) visit(u, v, end - block * block_entries);
  }
}

/// Calls visit(u's block, v's block, lanes that mean the same portal in both) for each block.
template <class Entry, bool keyed, class Visit>
HWY_INLINE void visit_blocks(const Labels& labels, const Query& query, Visit&& visit) {
  if (keyed && query.listed.data() != nullptr) {
    visit_listed<Entry>(labels, query, visit);
  } else if (labels.dense(query.scale)) {
    visit_dense<Entry>(labels, query, visit);
  } else {
    visit_sparse<Entry>(labels, query, visit);
  }
}

/// Asks for the first lines of both tails, where the lowest scale lies.
template <std::size_t lines>
HWY_INLINE void prefetch_tails(const Labels& labels, const Query& query) {
  for (const Head* head : {query.u, query.v}) {
#pragma GCC unroll 8
    for (std::size_t line = 0; line < lines; ++line)
      __builtin_prefetch(labels.tails + head->tail() + 64 * line);
  }
}

/// Asks for just those blocks that the query's scale will read. A batch is bound by the lines that
/// it fetches, so that is worth going through the bitmaps twice.
template <class Entry, bool keyed>
HWY_INLINE void prefetch_blocks(const Labels& labels, const Query& query) {
  const auto ask = [](const Entry* u, const Entry* v, std::uint32_t /*shared*/) {
    __builtin_prefetch(u);
    __builtin_prefetch(v);
  };
  visit_blocks<Entry, keyed>(labels, query, ask);
}

template <bool keyed>
HWY_INLINE void prefetch_heads(const Labels& labels, std::uint32_t u, std::uint32_t v) {
  labels.prefetch_head(u);
  labels.prefetch_head(v);
  if (!keyed) return;
  labels.prefetch_classes(u);
  labels.prefetch_classes(v);
}

HWY_INLINE Query locate(const Labels& labels, std::uint32_t u, std::uint32_t v) {
  const Head& head_u = labels.head(u);
  const Head& head_v = labels.head(v);
  const std::uint32_t slot =
      labels.nodes.hash.find(common_ancestor(head_u.home, head_v.home), labels.nodes.pilots);
  const auto* node = reinterpret_cast<const std::uint32_t*>(labels.nodes.at(slot));
  return {{0}, &head_u, &head_v, node, u, v, slot};
}

template <class Entry, bool keyed>
HWY_INLINE double least_sum(const Labels& labels, const Query& query) {
  Least<Entry> least(labels.scales[query.scale].code);
  visit_blocks<Entry, keyed>(labels, query, least);
  return least.distance();
}

/// Scans the query's scale. Returns whether the answer is certified, and else moves on.
template <class Entry, bool keyed>
HWY_NOINLINE bool scan_scale(const Labels& labels, Query& query) {
  if (query.take(labels.scales, least_sum<Entry, keyed>(labels, query))) return true;
  enter_scale<keyed>(labels, query, query.scale);
  return false;
}

template <class Entry, bool keyed>
HWY_INLINE std::uint64_t probes_of_scale(const Labels& labels, const Query& query) {
  std::uint64_t blocks = 0;
  visit_blocks<Entry, keyed>(labels, query, [&](auto... /*block*/) { ++blocks; });
  return probes_for(blocks, sizeof(Entry)) + (query.listed.data() != nullptr ? 1 : 0);
}

template <class Entry, bool keyed>
double distance(const Labels& labels, std::uint32_t u, std::uint32_t v, ScaleRange likely) {
  prefetch_heads<keyed>(labels, u, v);
  Query query = locate(labels, u, v);
  // The nearest pairs wait for their node's record, and then read the start of the tails.
  if (likely.lowest == 0 && !labels.dense(0)) prefetch_tails<4>(labels, query);
  if (likely.lowest == 0 && labels.dense(0) && !keyed) prefetch_tails<1>(labels, query);
  enter_scale<keyed>(labels, query, labels.first_scale(query.node, likely));
  while (!scan_scale<Entry, keyed>(labels, query)) {
  }
  return query.best;
}

/// The same for labels of one dense scale with key lines, whose rows lie whole in their tails. It
/// is short enough for the processor to start the next query while this one waits for its blocks.
template <class Entry>
double one_keyed_scale(const Labels& labels, std::uint32_t u, std::uint32_t v,
                       ScaleRange /*likely*/) {
  const KeyLines& key_lines = labels.key_lines[0];
  key_lines.prefetch(u);
  key_lines.prefetch(v);
  Query query = locate(labels, u, v);
  const BlockList listed = key_lines.find(u, query.u->home, v, query.v->home, query.slot);
  if (listed.empty()) {
    query.listed = listed;
    scan_scale<Entry, true>(labels, query);
    return query.best;
  }
  const auto* row_u = labels.tail_block<Entry>(*query.u, 0);
  const auto* row_v = labels.tail_block<Entry>(*query.v, 0);
  const std::uint32_t end = query.node[1];
  Least<Entry> least(labels.scales[0].code);
  const auto add = [&](std::uint32_t block) HWY_ATTR {
    const std::uint32_t column = block * block_entries;
    if (column < end) least(row_u + column, row_v + column, end - column);
  };
  // Most lists have one block or two, and reading the one twice saves a mispredicted branch.
  add(listed.front());
  add(listed.back());
  for (std::size_t i = 1; i + 1 < listed.size(); ++i) add(listed[i]);
  return least.distance();
}

template <class Entry, bool keyed>
double counted(const Labels& labels, std::uint32_t u, std::uint32_t v, ScaleRange likely,
               std::uint64_t& probes) {
  Query query = locate(labels, u, v);
  enter_scale<keyed>(labels, query, labels.first_scale(query.node, likely));
  do {
    probes += probes_of_scale<Entry, keyed>(labels, query);
  } while (!scan_scale<Entry, keyed>(labels, query));
  return query.best;
}

/// A pipeline of four steps, each of which asks for the memory that the next will read.
template <class Entry, bool keyed>
void distances(const Labels& labels, const Batch& batch) {
  constexpr std::size_t gap = 2;
  const std::size_t size = batch.open.size();
  std::array<Query, 4 * gap> queries;
  for (std::size_t i = 0; i < size + 4 * gap; ++i) {
    if (i < size) {
      prefetch_heads<keyed>(labels, batch.sources[batch.open[i].pair].index,
                            batch.targets[batch.open[i].pair].index);
    }
    if (const std::size_t j = i - 2 * gap; j < size) {
      const std::size_t pair = batch.open[j].pair;
      Query& query = queries[j % queries.size()];
      query = locate(labels, batch.sources[pair].index, batch.targets[pair].index);
      __builtin_prefetch(query.node);
    }
    if (const std::size_t j = i - 3 * gap; j < size) {
      Query& query = queries[j % queries.size()];
      enter_scale<keyed>(labels, query, labels.first_scale(query.node, batch.open[j].likely));
      prefetch_blocks<Entry, keyed>(labels, query);
    }
    if (const std::size_t j = i - 4 * gap; j < size) {
      Query& query = queries[j % queries.size()];
      while (!scan_scale<Entry, keyed>(labels, query)) {
      }
      batch.out[batch.open[j].pair] = query.best;
    }
  }
}

}  // namespace

double one_scale(const Labels& labels, std::uint32_t u, std::uint32_t v, std::uint32_t scale,
                 std::uint64_t* probes) {
  Query query = locate(labels, u, v);
  query.scale = scale;
  if (probes != nullptr) *probes += probes_of_scale<std::uint8_t, false>(labels, query);
  return least_sum<std::uint8_t, false>(labels, query);
}

ScanKernels kernels_for(const Labels& labels) {
  return with_any_entry(labels.header.entry_bytes, [&]<class Entry>(Entry) {
    if (labels.key_lines.empty()) {
      return ScanKernels{distance<Entry, false>, counted<Entry, false>, distances<Entry, false>,
                         true};
    }
    const bool simple = labels.dense(0) && labels.header.head_bytes == sizeof(Head);
    return ScanKernels{simple ? one_keyed_scale<Entry> : distance<Entry, true>,
                       counted<Entry, true>, distances<Entry, true>, false};
  });
}

}  // namespace keyportal::index::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::index {

HWY_EXPORT(kernels_for);
HWY_EXPORT(one_scale);

double scan_one_scale(const Labels& labels, std::uint32_t u, std::uint32_t v, std::uint32_t scale,
                      std::uint64_t* probes) {
  return HWY_DYNAMIC_DISPATCH(one_scale)(labels, u, v, scale, probes);
}

ScanKernels scan_kernels(const Labels& labels) { return HWY_DYNAMIC_DISPATCH(kernels_for)(labels); }

}  // namespace keyportal::index
#endif
