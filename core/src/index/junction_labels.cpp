#include "core/src/index/junction_labels.hpp"

#include <algorithm>
#include <array>

namespace keyportal::index {
namespace {

/// As many as make a batch of exits whose arrays fit the first-level cache.
constexpr std::size_t pairs_at_once = 128;

/// For two ranks and their ends. between(i, j) is the distance of two exits.
template <class Between>
double through_exits(const Twigs& twigs, const Rank* ranks, const End* ends,
                     const Between& between) {
  const double best = least_over_exits(twigs.with_offsets(ends[0], ranks[0], forward),
                                       twigs.with_offsets(ends[1], ranks[1], backward), between);
  return std::min(best, twigs.direct(twigs.in_twig(ranks[0]), twigs.in_twig(ranks[1])));
}

}  // namespace

End JunctionLabels::end(Rank rank, Direction direction) const {
  End result = twigs.end(rank, direction);
  for (std::uint32_t& exit : result.exits) exit += direction == backward ? first_target_ : 0;
  return result;
}

double JunctionLabels::by_exits(std::uint32_t u, std::uint32_t v, ScaleRange likely) const {
  const std::array ranks{twigs.rank(u), twigs.rank(v)};
  for (const Rank rank : ranks) twigs.prefetch(rank);
  const std::array ends{end(ranks[0], forward), end(ranks[1], backward)};
  for (const End& one : ends) {
    labels_.prefetch_head(one.exits[0]);
    labels_.prefetch_head(one.exits[1]);
  }
  return through_exits(twigs, ranks.data(), ends.data(), [&](std::uint32_t i, std::uint32_t j) {
    return kernels_.distance(labels_, ends[0].exits[i], ends[1].exits[j], likely);
  });
}

void JunctionLabels::by_exits(const Batch& batch) const {
  const std::span<const OpenPair> pairs = batch.open;
  std::array<Rank, 2 * pairs_at_once> ranks;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    twigs.prefetch(ranks[2 * i] = twigs.rank(batch.sources[pairs[i].pair].index));
    twigs.prefetch(ranks[2 * i + 1] = twigs.rank(batch.targets[pairs[i].pair].index));
  }
  std::array<End, 2 * pairs_at_once> ends;
  std::array<Vertex, 4 * pairs_at_once> sources;
  std::array<Vertex, 4 * pairs_at_once> targets;
  std::array<OpenPair, 4 * pairs_at_once> open;
  std::uint32_t count = 0;
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    const End& from = ends[2 * pair] = end(ranks[2 * pair], forward);
    const End& to = ends[2 * pair + 1] = end(ranks[2 * pair + 1], backward);
    for_exit_pairs(from, to, [&](std::uint32_t i, std::uint32_t j) {
      sources[count] = {from.exits[i]};
      targets[count] = {to.exits[j]};
      open[count] = {count, pairs[pair].likely};
      ++count;
    });
  }
  std::array<double, 4 * pairs_at_once> between;
  kernels_.distances(labels_,
                     {sources.data(), targets.data(), between.data(), {open.data(), count}});
  const double* next = between.data();
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    batch.out[pairs[i].pair] = through_exits(twigs, &ranks[2 * i], &ends[2 * i],
                                             [&](auto /*i*/, auto /*j*/) { return *next++; });
  }
}

void JunctionLabels::distances(const Batch& batch) const {
  if (twigs.empty() && first_target_ == 0) return kernels_.distances(labels_, batch);
  for (std::size_t i = 0; i < batch.open.size(); i += pairs_at_once) {
    by_exits({batch.sources, batch.targets, batch.out,
              batch.open.subspan(i, std::min(pairs_at_once, batch.open.size() - i))});
  }
}

std::uint64_t JunctionLabels::probes(std::uint32_t u, std::uint32_t v, ScaleRange likely) const {
  const End from = end(twigs.rank(u), forward);
  const End to = end(twigs.rank(v), backward);
  std::uint64_t count = twigs.rank(u).junction && twigs.rank(v).junction ? 0 : 1;
  for_exit_pairs(from, to, [&](std::uint32_t i, std::uint32_t j) {
    kernels_.counted(labels_, from.exits[i], to.exits[j], likely, count);
  });
  return count;
}

}  // namespace keyportal::index
