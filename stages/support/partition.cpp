#include "stages/support/partition.hpp"

#include <algorithm>
#include <numeric>

#include "stages/support/loops.hpp"

namespace keyportal::stages {

Partition::Partition(Buffer<std::uint32_t> part, std::uint32_t count)
    : part_(std::move(part)), local_(part_.size()), first_(count + 1) {
  for (std::uint32_t v = 0; v < part_.size(); ++v) {
    local_[v] = part_[v] == none ? none : first_[part_[v] + 1]++;
  }
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  members_.resize(first_.back());
  for (std::uint32_t v = 0; v < part_.size(); ++v) {
    if (part_[v] != none) members_[first_[part_[v]] + local_[v]] = v;
  }
}

Partition::Partition(std::span<const std::uint8_t> part, std::uint32_t count, Executor& executor)
    : part_(part.size()), local_(part.size()), first_(count + 1), members_(part.size()) {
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

Partition components(const Network& network, std::span<const std::uint32_t> colours) {
  Buffer<std::uint32_t> part(network.size(), none);
  std::vector<std::uint32_t> open;
  std::uint32_t count = 0;
  for (std::uint32_t start = 0; start < network.size(); ++start) {
    if (part[start] != none || (!colours.empty() && colours[start] == none)) continue;
    part[start] = count;
    open.assign(1, start);
    for (std::size_t next = 0; next < open.size(); ++next) {
      for (const std::uint32_t w : network.neighbours(open[next])) {
        if (part[w] != none || (!colours.empty() && colours[w] != colours[start])) continue;
        part[w] = count;
        open.push_back(w);
      }
    }
    ++count;
  }
  return {std::move(part), count};
}

namespace {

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

Network induced(const Network& whole, const Partition& partition, std::uint32_t part, Keep keep,
                Executor& executor) {
  const auto members = partition.members(part);
  const auto copy = keep == Keep::skeleton ? copy_members<false> : copy_members<true>;
  Network piece;
  piece.first.resize(members.size() + 1);
  if (!whole.points.empty()) piece.points.resize(members.size());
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
