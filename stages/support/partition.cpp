#include "stages/support/partition.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "core/src/parallel/sort.hpp"
#include "stages/support/cells.hpp"

namespace keyportal::stages {

void Partition::list_in_order() {
  std::ranges::fill(first_, 0);
  for (std::uint32_t v = 0; v < part_.size(); ++v) {
    local_[v] = part_[v] == none ? none : first_[part_[v] + 1]++;
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  members_.resize(first_.back());
  for (std::uint32_t v = 0; v < part_.size(); ++v) {
    if (part_[v] != none) members_[first_[part_[v]] + local_[v]] = v;
  }
}

Partition::Partition(Buffer<std::uint32_t> part, std::uint32_t count, Executor& executor)
    : part_(std::move(part)), local_(part_.size()), first_(count + 1) {
  if (part_.size() <= pass_grain) {
    list_in_order();
    return;
  }
  members_ = collect(
      executor, part_.size(), [&](std::size_t v) { return part_[v] != none; },
      [](std::uint32_t v) { return v; });
  sort_by_key(executor, members_, [&](std::uint32_t v) { return part_[v]; });
  find_starts(
      executor, members_.size(), [&](std::size_t i) { return part_[members_[i]]; }, first_);
  for_all(executor, members_.size(),
          [&](std::size_t i) { local_[members_[i]] = i - first_[part_[members_[i]]]; });
}

Partition::Partition(std::span<const std::uint8_t> part, std::uint32_t count, Executor& executor)
    : part_(part.size()), local_(part.size()), first_(count + 1, 0), members_(part.size()) {
  // For each range of vertices, how many of each part come before it.
  std::vector<std::uint32_t> before((part.size() / pass_grain + 2) * count);
  for_ranges(executor, part.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    for (std::uint32_t which = 0; which < count; ++which) {
      before[(begin / pass_grain + 1) * count + which] =
          std::count(part.begin() + begin, part.begin() + end, static_cast<std::uint8_t>(which));
    }
  });
  for (std::size_t i = count; i < before.size(); ++i) before[i] += before[i - count];
  std::partial_sum(before.end() - count, before.end(), first_.begin() + 1);
  for_ranges(executor, part.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    std::array<std::uint32_t, 256> next;
    std::copy_n(&before[begin / pass_grain * count], count, next.begin());
    for (std::size_t v = begin; v < end; ++v) {
      part_[v] = part[v];
      local_[v] = next[part[v]]++;
      members_[first_[part[v]] + local_[v]] = v;
    }
  });
}

namespace {

/// Sets that any thread may join. The root of a set is its lowest member, in whatever order they
/// do.
class DisjointSets {
 public:
  DisjointSets(std::uint32_t count, Loops& loops)
      : above_(tabulate(loops, count, [](std::uint32_t v) { return v; })) {}

  std::uint32_t root_of(std::uint32_t v) {
    for (std::uint32_t parent = above(v); parent != v; parent = above(v)) {
      const std::uint32_t next = above(parent);
      if (next != parent) std::atomic_ref(above_[v]).store(next, std::memory_order_relaxed);
      v = next;
    }
    return v;
  }

  void join(std::uint32_t a, std::uint32_t b) {
    while ((a = root_of(a)) != (b = root_of(b))) {
      std::uint32_t higher = std::max(a, b);
      if (std::atomic_ref(above_[higher])
              .compare_exchange_weak(higher, std::min(a, b), std::memory_order_relaxed))
        return;
    }
  }

 private:
  std::uint32_t above(std::uint32_t v) {
    return std::atomic_ref(above_[v]).load(std::memory_order_relaxed);
  }

  Buffer<std::uint32_t> above_;
};

/// Copies the members from `begin` to `end`, with their arcs from `next` on. Returns the arcs' end.
/// Most pieces are skeletons, which have no `more` than their heads.
template <bool more>
std::uint32_t copy_members(const Network& whole, const Partition& partition, std::uint32_t part,
                           std::size_t begin, std::size_t end, std::uint32_t next, Network& piece) {
  const auto members = partition.members(part);
  const std::uint32_t* const heads = whole.head.data();
  std::uint32_t* const out = piece.head.data();
  for (std::size_t i = begin; i < end; ++i) {
    const std::uint32_t v = members[i];
    for (std::uint32_t arc = whole.first[v], last = whole.first[v + 1]; arc < last; ++arc) {
      if (partition.part_of(heads[arc]) != part) continue;
      out[next] = partition.local(heads[arc]);
      if (more && !piece.length.empty()) piece.length[next] = whole.length[arc];
      if (more && piece.embedded()) piece.aside[next] = whole.aside[arc];
      ++next;
    }
    piece.first[i + 1] = next;
    if (!piece.points.empty()) piece.points[i] = whole.points[v];
    if (more && !piece.cell.empty()) piece.cell[i] = whole.cell[v];
  }
  return next;
}

void resize_arcs(const Network& whole, Keep keep, std::size_t arcs, Network& piece) {
  piece.head.resize(arcs);
  if (keep == Keep::skeleton) return;
  if (!whole.length.empty()) piece.length.resize(arcs);
  if (whole.embedded()) piece.aside.resize(arcs);
}

}  // namespace

Partition components(const Network& network, Executor& executor,
                     std::span<const std::uint32_t> colours, double longest) {
  const auto colour = [&](std::uint32_t v) { return colours.empty() ? 0 : colours[v]; };
  DisjointSets sets(network.size(), executor);
  for_ranges(executor, network.size(), pass_grain, [&](std::uint32_t begin, std::uint32_t end) {
    for (std::uint32_t v = begin; v < end; ++v) {
      for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1] && colour(v) != none;
           ++arc) {
        const std::uint32_t w = network.head[arc];
        if (w < v && colour(w) == colour(v) &&
            (longest == HUGE_VAL || network.length[arc] <= longest))
          sets.join(v, w);
      }
    }
  });
  Buffer<std::uint32_t> part = tabulate(executor, network.size(), [&](std::uint32_t v) {
    return colour(v) == none ? none : sets.root_of(v);
  });
  Buffer<std::uint32_t> number(network.size());
  std::uint32_t count = 0;
  place_in_order(
      executor, part.size(), [&](std::uint32_t v) { return part[v] == v ? 1 : 0; },
      [&](std::size_t roots) { count = roots; },
      [&](std::size_t v, std::size_t place) { number[v] = place; });
  for_all(executor, part.size(),
          [&](std::size_t v) { part[v] = part[v] == none ? none : number[part[v]]; });
  return {std::move(part), count, executor};
}

Network induced(const Network& whole, const Partition& partition, std::uint32_t part, Keep keep,
                Executor& executor) {
  const auto members = partition.members(part);
  const auto copy = keep == Keep::skeleton ? copy_members<false> : copy_members<true>;
  Network piece;
  piece.first.resize(members.size() + 1);
  if (!whole.points.empty()) piece.points.resize(members.size());
  if (keep == Keep::everything && !whole.cell.empty() && members.size() >= fewest_vertices_in_cells)
    piece.cell.resize(members.size());
  if (members.size() <= pass_grain) {
    std::size_t most = 0;
    for (const std::uint32_t v : members) most += whole.degree(v);
    resize_arcs(whole, keep, most, piece);
    resize_arcs(whole, keep, copy(whole, partition, part, 0, members.size(), 0, piece), piece);
    return piece;
  }
  constexpr std::size_t grain = pass_grain / 4;
  std::vector<std::uint32_t> start(members.size() / grain + 2);
  for_ranges(executor, members.size(), grain, [&](std::size_t begin, std::size_t end) {
    std::uint32_t arcs = 0;
    for (const std::uint32_t v : members.subspan(begin, end - begin)) {
      for (const std::uint32_t w : whole.neighbours(v)) arcs += partition.part_of(w) == part;
    }
    start[begin / grain + 1] = arcs;
  });
  std::partial_sum(start.begin(), start.end(), start.begin());
  resize_arcs(whole, keep, start.back(), piece);
  for_ranges(executor, members.size(), grain, [&](std::size_t begin, std::size_t end) {
    copy(whole, partition, part, begin, end, start[begin / grain], piece);
  });
  return piece;
}

}  // namespace keyportal::stages
