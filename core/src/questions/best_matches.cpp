#include "core/src/questions/best_matches.hpp"

#include <fmt/core.h>

#include <keyportal/errors.hpp>
#include <numeric>

namespace keyportal {
namespace {

constexpr auto is_nearer = [](const Match& a, const Match& b) {
  return a.distance < b.distance || (a.distance == b.distance && a.target < b.target);
};

/// The distances in a ball spread evenly enough for a sort by buckets, each of which holds a few.
std::vector<Match> sorted_by_buckets(const std::vector<Match>& matches) {
  const double longest = std::max_element(matches.begin(), matches.end(), is_nearer)->distance;
  const std::size_t last = matches.size();
  const auto bucket_of = [&](const Match& match) {
    const double share = match.distance > 0 ? match.distance / longest : 0;
    return static_cast<std::size_t>(share * share * last);
  };
  std::vector<std::size_t> next(last + 2);
  for (const Match& match : matches) ++next[bucket_of(match) + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Match> sorted(matches.size());
  for (const Match& match : matches) sorted[next[bucket_of(match)]++] = match;
  for (std::size_t bucket = 0, begin = 0; bucket <= last; begin = next[bucket++]) {
    if (next[bucket] > begin + 1)
      std::sort(sorted.begin() + begin, sorted.begin() + next[bucket], is_nearer);
  }
  return sorted;
}

}  // namespace

BestMatches::BestMatches(const NearbyLimits& limits)
    : count_(limits.count), bound_(std::min(limits.radius, std::numeric_limits<double>::max())) {
  if (!(limits.radius >= 0))
    throw UsageError(fmt::format("the radius must be 0 or more, not {}", limits.radius));
  if (count_ == 0) bound_ = -1;
}

void BestMatches::tighten() {
  if (count_ == 0 || matches_.size() < count_) return;
  std::nth_element(matches_.begin(), matches_.begin() + (count_ - 1), matches_.end(), is_nearer);
  matches_.resize(count_);
  bound_ = matches_.back().distance;
}

std::vector<Match> BestMatches::sorted() && {
  tighten();
  return matches_.empty() ? std::vector<Match>() : sorted_by_buckets(matches_);
}

}  // namespace keyportal
