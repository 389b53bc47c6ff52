// Thorup's query: on each separator of a front, the least d(u, p) + |p q| + d(q, v) over the
// connections p of u and q of v. Both are in the separator's order, so one merge finds it.
#include <algorithm>
#include <bit>
#include <type_traits>

#include "core/src/index/connections.hpp"
#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/src/index/connection_scan.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyportal::index::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::uint32_t most_lanes = 4;
using Tag = hn::CappedTag<double, most_lanes>;

/// One vertex's connections to one separator.
template <class Entry>
class Run {
 public:
  HWY_INLINE Run(const Connections& all, const ConnectionHead& head, int level,
                 std::uint32_t first_milestone)
      : all_(all),
        first_(all.row(head) + count_words(head.home) + all.count_above(head, level) * words),
        size_(all.count_above(head, level + 1) - all.count_above(head, level)),
        first_milestone_(first_milestone) {}

  [[nodiscard]] HWY_INLINE std::uint32_t size() const { return size_; }
  [[nodiscard]] HWY_INLINE double milestone(std::uint32_t i) const {
    const std::size_t at = first_milestone_ + (first_[i * words] & 0xffff);
    return all_.milestones[std::min(at, all_.milestones.size() - 1)];
  }
  [[nodiscard]] HWY_INLINE double distance(std::uint32_t i) const {
    if constexpr (std::is_integral_v<Entry>) {
      return all_.code.raw(first_[i] >> 16) * all_.code.unit;
    } else {
      return load<double>(first_ + i * words + 1);
    }
  }

 private:
  static constexpr std::uint32_t words = connection_words(sizeof(Entry));
  const Connections& all_;
  const std::uint32_t* first_;
  std::uint32_t size_;
  std::size_t first_milestone_;
};

/// Those of v lie in vector lanes, and meet each of u's in turn.
template <class Entry>
HWY_INLINE hn::Vec<Tag> join_pairwise(const Run<Entry>& u, const Run<Entry>& v,
                                      hn::Vec<Tag> least) {
  const Tag tag;
  for (std::uint32_t first = 0; first < v.size(); first += hn::Lanes(tag)) {
    HWY_ALIGN double milestones[most_lanes];
    HWY_ALIGN double distances[most_lanes];
    for (std::uint32_t lane = 0; lane < hn::Lanes(tag); ++lane) {
      const std::uint32_t i = std::min(first + lane, v.size() - 1);
      milestones[lane] = v.milestone(i);
      distances[lane] = v.distance(i);
    }
    for (std::uint32_t i = 0; i < u.size(); ++i) {
      const auto along = hn::Abs(hn::Sub(hn::Load(tag, milestones), hn::Set(tag, u.milestone(i))));
      const auto ends = hn::Add(hn::Load(tag, distances), hn::Set(tag, u.distance(i)));
      least = hn::Min(least, hn::Add(ends, along));
    }
  }
  return least;
}

/// Goes along the separator with the shortest path so far from each end to where it stands. At a
/// connection of one end, that and the other end's path make a walk.
template <class Entry>
HWY_NOINLINE double merge(const Run<Entry> u, const Run<Entry> v) {
  double least = infinity;
  double from_u = infinity;
  double from_v = infinity;
  double here = 0;
  for (std::uint32_t i = 0, j = 0; i < u.size() || j < v.size();) {
    const double next_u = i < u.size() ? u.milestone(i) : infinity;
    const double next_v = j < v.size() ? v.milestone(j) : infinity;
    const bool take_u = j == v.size() || (i < u.size() && next_u <= next_v);
    const double next = take_u ? next_u : next_v;
    from_u = std::min(from_u + (next - here), take_u ? u.distance(i) : infinity);
    from_v = std::min(from_v + (next - here), take_u ? infinity : v.distance(j));
    least = std::min(least, from_u + from_v);
    here = next;
    ++(take_u ? i : j);
  }
  return least;
}

/// Up to this many connections at one end fill the lanes twice, which is quicker than a merge.
constexpr std::uint32_t few_connections = 2 * most_lanes;

template <class Entry, Join join>
double distance(const Connections& all, std::uint32_t u, std::uint32_t v, std::uint64_t& probes) {
  const ConnectionHead& head_u = all.heads[u];
  const ConnectionHead& head_v = all.heads[v];
  if (u == v) return 0;
  if (((head_u.component ^ head_v.component) & ~ConnectionHead::leaf_flag) != 0) return infinity;
  const NodeKey key = common_ancestor(head_u.home, head_v.home);
  const auto node = load<ConnectionNode>(all.nodes.find(key));
  std::uint64_t levels = node.levels & (~std::uint64_t{0} >> (max_level - level_of(key)));
  auto least = hn::Set(Tag(), infinity);
  for (std::uint32_t separator = 0; levels != 0 && separator < most_front_separators;
       ++separator, levels &= levels - 1) {
    const int level = std::countr_zero(levels);
    const Run<Entry> of_u(all, head_u, level, node.milestones[separator]);
    const Run<Entry> of_v(all, head_v, level, node.milestones[separator]);
    if (join == Join::pairwise || std::min(of_u.size(), of_v.size()) <= few_connections) {
      least = join_pairwise(of_u, of_v, least);
    } else {
      least = hn::Min(least, hn::Set(Tag(), merge(of_u, of_v)));
    }
    probes += join == Join::pairwise
                  ? 1
                  : connection_probes(std::max(of_u.size(), of_v.size()), sizeof(Entry));
  }
  return hn::GetLane(hn::MinOfLanes(Tag(), least));
}

}  // namespace

Connections::Query kernel_for(std::uint64_t entry_bytes, Join join) {
  if (join == Join::merge) {
    return entry_bytes == 2 ? distance<std::uint16_t, Join::merge> : distance<double, Join::merge>;
  }
  return entry_bytes == 2 ? distance<std::uint16_t, Join::pairwise>
                          : distance<double, Join::pairwise>;
}

}  // namespace keyportal::index::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::index {

HWY_EXPORT(kernel_for);

Connections::Query connection_kernel(std::uint64_t entry_bytes, Join join) {
  return HWY_DYNAMIC_DISPATCH(kernel_for)(entry_bytes, join);
}

}  // namespace keyportal::index
#endif
