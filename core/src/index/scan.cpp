// The query of the default method: the least d(u, p) + d(p, v) over the portals p that u and v
// share in one scale, tried from the likeliest scale until an answer certifies itself.
//
// A scale never answers too short, and is right for every pair with lo < d <= hi. So an answer of
// at most hi shows d <= hi, and an answer of at least (1 + eps) lo shows d >= lo or else that the
// pair is too far for this scale. The walk over scales therefore never has to turn round.
#include "core/src/index/scan.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <type_traits>

#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/src/index/scan.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyportal::index::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// A query on its way through the scales.
struct Query {
  const Head* u;
  const Head* v;
  const std::uint32_t* node;
  std::uint32_t scale;
  /// -1 or 1 once it has moved down or up.
  std::int32_t direction;
  double best;
};

/// The least sum of two entries, over blocks.
template <class Entry>
class Least {
 public:
  HWY_INLINE explicit Least(const Code& code) : code_(code) {}

  HWY_INLINE void operator()(const Entry* a, const Entry* b, std::uint32_t shared) {
    const std::uint32_t count = std::min(shared, block_entries);
#pragma GCC unroll 2
    for (std::uint32_t i = 0; i < block_entries; i += hn::Lanes(Tag())) {
      if (i > 0 && i >= count) break;
      const auto sum = hn::Add(raw(a + i), raw(b + i));
      least_ = hn::IfThenElse(hn::FirstN(Tag(), count - i), hn::Min(least_, sum), least_);
    }
  }
  [[nodiscard]] HWY_INLINE double distance() const {
    return code_.distance(hn::GetLane(hn::MinOfLanes(Tag(), least_)));
  }

 private:
  using Raw = std::conditional_t<std::is_integral_v<Entry>, float, double>;
  using Tag = hn::CappedTag<Raw, block_entries>;

  HWY_INLINE hn::Vec<Tag> raw(const Entry* entries) const {
    if constexpr (std::is_integral_v<Entry>) {
      const hn::RebindToUnsigned<Tag> words;
      const auto wide = hn::PromoteTo(words, hn::LoadU(hn::Rebind<Entry, Tag>(), entries));
      return hn::BitCast(
          Tag(), hn::Add(hn::Mul(wide, hn::Set(words, code_.step)), hn::Set(words, code_.base)));
    } else {
      return hn::LoadU(Tag(), entries);
    }
  }

  const Code& code_;
  hn::Vec<Tag> least_ = hn::Set(Tag(), static_cast<Raw>(infinity));
};

struct Prefetch {
  HWY_INLINE void operator()(const void* a, const void* b, std::uint32_t /*shared*/) const {
    __builtin_prefetch(a);
    __builtin_prefetch(b);
  }
};

struct Count {
  std::uint64_t blocks = 0;
  HWY_INLINE void operator()(const void* /*a*/, const void* /*b*/, std::uint32_t /*shared*/) {
    ++blocks;
  }
};

/// The blocks to read among 64: those with B(X) and P(X) in the lowest scale, else all shared.
HWY_INLINE std::uint64_t wanted(const Labels& labels, const Query& query, std::uint32_t word,
                                std::uint32_t blocks) {
  const std::uint64_t shared = ~std::uint64_t{0} >> (64 - std::min(blocks - 64 * word, 64U));
  if (query.scale != 0 || labels.header.mask_words == 0) return shared;
  const auto* end = reinterpret_cast<const std::byte*>(query.node) + labels.nodes.record_bytes;
  return shared & load<std::uint64_t>(end - 8 * std::size_t{labels.header.mask_words - word});
}

template <class Entry, class Visit>
HWY_INLINE void visit_dense(const Labels& labels, const Query& query, Visit& visit) {
  const std::uint32_t end = query.node[1 + query.scale];
  const std::uint32_t blocks = (end + block_entries - 1) / block_entries;
  const std::uint32_t in_head = labels.header.head_blocks;
  const auto* u = Labels::head_block<Entry>(*query.u, 0);
  const auto* v = Labels::head_block<Entry>(*query.v, 0);
  std::uint32_t first = 0;
  for (std::uint32_t word = 0; 64 * word < blocks; ++word) {
    for (auto bits = wanted(labels, query, word, blocks); bits != 0; bits &= bits - 1) {
      const std::uint32_t block = 64 * word + std::countr_zero(bits);
      if (HWY_UNLIKELY(block >= in_head && first != in_head + 1)) {
        const std::uint32_t words = labels.header.bitmap_words;
        u = labels.tail_block<Entry>(*query.u, labels.blocks_before(*query.u, words));
        v = labels.tail_block<Entry>(*query.v, labels.blocks_before(*query.v, words));
        first = in_head + 1;
      }
      const std::size_t place = (first == 0 ? block : block - in_head) * block_entries;
      visit(u + place, v + place, end - block * block_entries);
    }
  }
}

template <class Entry, class Visit>
HWY_INLINE void visit_sparse(const Labels& labels, const Query& query, Visit& visit) {
  const std::uint32_t end = query.node[1 + query.scale];
  const std::uint32_t blocks = (end + block_entries - 1) / block_entries;
  const std::uint32_t first_word = labels.scales[query.scale].first_word;
  const auto* u = labels.tail_block<Entry>(*query.u, labels.blocks_before(*query.u, first_word));
  const auto* v = labels.tail_block<Entry>(*query.v, labels.blocks_before(*query.v, first_word));
  for (std::uint32_t word = 0; 64 * word < blocks; ++word) {
    const std::uint64_t in_u = labels.bitmap(*query.u)[first_word + word];
    const std::uint64_t in_v = labels.bitmap(*query.v)[first_word + word];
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

/// Calls visit(u's block, v's block, lanes that mean the same portal in both) for each block.
template <class Entry, class Visit>
HWY_INLINE void visit_blocks(const Labels& labels, const Query& query, Visit&& visit) {
  if (labels.dense(query.scale)) {
    visit_dense<Entry>(labels, query, visit);
  } else {
    visit_sparse<Entry>(labels, query, visit);
  }
}

HWY_INLINE Query locate(const Labels& labels, std::uint32_t u, std::uint32_t v) {
  const Head& head_u = labels.head(u);
  const Head& head_v = labels.head(v);
  const auto* node = reinterpret_cast<const std::uint32_t*>(labels.node(head_u, head_v));
  return {&head_u, &head_v, node, 0, 0, infinity};
}

/// Scans the query's scale. Returns whether the answer is settled, and else moves on.
template <class Entry>
HWY_INLINE bool settle(const Labels& labels, Query& query) {
  const LabelScale& scale = labels.scales[query.scale];
  Least<Entry> least(scale.code);
  visit_blocks<Entry>(labels, query, least);
  const double answer = least.distance();
  query.best = std::min(query.best, answer);
  if (answer < scale.settled_from && query.direction <= 0 && query.scale > 0) {
    query.direction = -1;
    do {
      --query.scale;
    } while (query.scale > 0 && answer <= labels.scales[query.scale - 1].hi);
    return false;
  }
  if (answer > scale.hi && query.direction >= 0 && query.scale + 1 < labels.scales.size()) {
    query.direction = 1;
    ++query.scale;
    return false;
  }
  return true;
}

HWY_INLINE void prefetch_tails(const Labels& labels, const Query& query) {
  Prefetch()(labels.bitmap(*query.u), labels.bitmap(*query.v), 0);
}

template <class Entry>
double distance(const Labels& labels, std::uint32_t u, std::uint32_t v) {
  Query query = locate(labels, u, v);
  prefetch_tails(labels, query);
  query.scale = query.node[0];
  while (!settle<Entry>(labels, query)) {
  }
  return query.best;
}

template <class Entry>
double counted(const Labels& labels, std::uint32_t u, std::uint32_t v, std::uint64_t& probes) {
  Query query = locate(labels, u, v);
  query.scale = query.node[0];
  do {
    Count count;
    visit_blocks<Entry>(labels, query, count);
    probes += (count.blocks * block_entries * sizeof(Entry) + probe_bytes - 1) / probe_bytes;
  } while (!settle<Entry>(labels, query));
  return query.best;
}

/// Queries that need more than their heads wait here, so that their memory reads overlap.
template <class Entry>
class Backlog {
 public:
  HWY_INLINE void add(const Labels& labels, const Query& query, double* answer) {
    prefetch_tails(labels, query);
    waiting_[size_++] = {query, answer};
    while (size_ == waiting_.size()) run_round(labels);
  }
  HWY_INLINE void finish(const Labels& labels) {
    while (size_ > 0) run_round(labels);
  }

 private:
  HWY_NOINLINE void run_round(const Labels& labels) {
    constexpr std::size_t ahead = 4;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_ + ahead; ++i) {
      if (i < size_) visit_blocks<Entry>(labels, waiting_[i].query, Prefetch());
      if (i < ahead) continue;
      Waiting& next = waiting_[i - ahead];
      if (settle<Entry>(labels, next.query)) {
        *next.answer = next.query.best;
      } else {
        waiting_[kept++] = next;
      }
    }
    size_ = kept;
  }

  struct Waiting {
    Query query;
    double* answer;
  };
  std::array<Waiting, 64> waiting_;
  std::size_t size_ = 0;
};

template <class Entry>
void distances(const Labels& labels, std::span<const Vertex> sources,
               std::span<const Vertex> targets, std::span<double> out) {
  constexpr std::size_t ahead = 8;
  const std::size_t last_line = labels.header.head_bytes - 1;
  const std::uint32_t head_columns = labels.header.head_blocks * block_entries;
  std::array<Query, ahead> located;
  Backlog<Entry> backlog;
  for (std::size_t i = 0; i < out.size() + 2 * ahead; ++i) {
    if (i < out.size()) {
      const auto* u = reinterpret_cast<const std::byte*>(&labels.head(sources[i].index));
      const auto* v = reinterpret_cast<const std::byte*>(&labels.head(targets[i].index));
      Prefetch()(u, v, 0);
      Prefetch()(u + last_line, v + last_line, 0);
    }
    Query& query = located[i % ahead];
    if (i >= 2 * ahead) {
      query.scale = query.node[0];
      const bool in_head = labels.dense(query.scale) && query.node[1 + query.scale] <= head_columns;
      if (in_head && settle<Entry>(labels, query)) {
        out[i - 2 * ahead] = query.best;
      } else {
        backlog.add(labels, query, &out[i - 2 * ahead]);
      }
    }
    if (i >= ahead && i - ahead < out.size()) {
      query = locate(labels, sources[i - ahead].index, targets[i - ahead].index);
      __builtin_prefetch(query.node);
    }
  }
  backlog.finish(labels);
}

}  // namespace

ScanKernels kernels_for(std::uint32_t entry_bytes) {
  return with_entry(entry_bytes, []<class Entry>(Entry) {
    return ScanKernels{distance<Entry>, counted<Entry>, distances<Entry>};
  });
}

}  // namespace keyportal::index::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::index {

HWY_EXPORT(kernels_for);

ScanKernels scan_kernels(std::uint32_t entry_bytes) {
  return HWY_DYNAMIC_DISPATCH(kernels_for)(entry_bytes);
}

}  // namespace keyportal::index
#endif
