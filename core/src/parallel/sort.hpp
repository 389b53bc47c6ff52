// A stable parallel sort by whole-number keys: a sample sort, and counting sorts within its
// buckets.
#pragma once

#include <bit>
#include <cstdint>
#include <utility>

#include "core/src/parallel/loops.hpp"

namespace keyportal {

/// Copies `from` to `to` by rising key. It counts the keys' leading bits, and inserts each item
/// among the few that share them. Only where many do, as at a hub, does it take a full sort.
template <class Item, class Key>
void counting_sort(std::span<const Item> from, Item* to, const Key& key) {
  constexpr std::size_t few = 32;
  const auto before = [&](const Item& a, const Item& b) { return key(a) < key(b); };
  if (from.empty()) return;
  std::uint64_t lowest = UINT64_MAX;
  std::uint64_t highest = 0;
  for (const Item& item : from) {
    lowest = std::min<std::uint64_t>(lowest, key(item));
    highest = std::max<std::uint64_t>(highest, key(item));
  }
  const int shift = std::bit_width((highest - lowest) / (2 * from.size()));
  const auto counter_of = [&](const Item& item) { return (key(item) - lowest) >> shift; };
  std::vector<std::size_t> starts(((highest - lowest) >> shift) + 2);
  for (const Item& item : from) ++starts[counter_of(item) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::size_t> next = starts;
  for (const Item& item : from) {
    const std::size_t start = starts[counter_of(item)];
    std::size_t place = next[counter_of(item)]++;
    for (; place > start && place < start + few && before(item, to[place - 1]); --place)
      to[place] = to[place - 1];
    to[place] = item;
  }
  for (std::size_t counter = 0; counter < starts.size(); ++counter) {
    if (next[counter] - starts[counter] > few)
      std::stable_sort(to + starts[counter], to + next[counter], before);
  }
}

/// Ranges of keys that each hold about as many items.
class KeyBuckets {
 public:
  template <class Item, class Key>
  KeyBuckets(std::span<const Item> items, const Key& key) {
    constexpr std::size_t most_buckets = 512;
    constexpr std::size_t samples_a_bucket = 8;
    const std::size_t buckets = std::min(items.size() / pass_grain + 1, most_buckets);
    std::vector<std::uint64_t> sample(samples_a_bucket * buckets);
    for (std::size_t i = 0; i < sample.size(); ++i)
      sample[i] = key(items[i * items.size() / sample.size()]);
    std::sort(sample.begin(), sample.end());
    for (std::size_t i = 1; i < buckets; ++i) lowest_.push_back(sample[i * samples_a_bucket]);
  }

  [[nodiscard]] std::size_t count() const { return lowest_.size(); }

  /// Items that follow each other mostly share a bucket, so the `last` one is tried first.
  [[nodiscard]] std::size_t of(std::uint64_t key, std::size_t last) const {
    if (key >= lowest_[last] && last + 1 < count() && key < lowest_[last + 1]) return last;
    std::size_t bucket = 0;
    for (std::size_t left = count(); left > 1; left -= left / 2)
      bucket += lowest_[bucket + left / 2] <= key ? left / 2 : 0;
    return bucket;
  }

 private:
  std::vector<std::uint64_t> lowest_{0};
};

/// Sorts by key(item), which is unsigned. Items with equal keys keep their order.
template <class Item, class Key>
void sort_by_key(Loops& loops, Buffer<Item>& items, const Key& key) {
  const auto falls = [&](std::size_t i) { return i > 0 && key(items[i]) < key(items[i - 1]); };
  if (find_first(loops, items.size(), falls) == items.size()) return;
  const KeyBuckets buckets(std::span<const Item>(items), key);
  constexpr std::size_t most_ranges = 128;
  const std::size_t grain = std::max(2 * pass_grain, items.size() / most_ranges + 1);
  // For each range and bucket: how many items, and then where the next one goes.
  auto places = map_ranges(loops, items.size(), grain, [&](std::size_t begin, std::size_t end) {
    std::vector<std::size_t> counts(buckets.count());
    for (std::size_t i = begin, bucket = 0; i < end; ++i)
      ++counts[bucket = buckets.of(key(items[i]), bucket)];
    return counts;
  });
  std::vector<std::size_t> starts(buckets.count() + 1);
  for (std::size_t bucket = 0, next = 0; bucket < buckets.count(); starts[++bucket] = next) {
    for (auto& of_range : places) next += std::exchange(of_range[bucket], next);
  }
  Buffer<Item> dealt(items.size());
  for_ranges(loops, items.size(), grain, [&](std::size_t begin, std::size_t end) {
    std::vector<std::size_t>& next = places[begin / grain];
    for (std::size_t i = begin, bucket = 0; i < end; ++i)
      dealt[next[bucket = buckets.of(key(items[i]), bucket)]++] = items[i];
  });
  for_ranges(loops, buckets.count(), 1, [&](std::size_t bucket, std::size_t end) {
    counting_sort<Item>(std::span(dealt).subspan(starts[bucket], starts[end] - starts[bucket]),
                        items.data() + starts[bucket], key);
  });
}

/// The first i from `from` on that is not before(i), or `end`. Those that are before come first.
/// The search gallops, so a near one is found sooner.
template <class Before>
std::size_t gallop(std::size_t from, std::size_t end, const Before& before) {
  std::size_t step = 1;
  for (; step <= end - from && before(from + step - 1); step *= 2) from += step;
  for (step /= 2; step > 0; step /= 2) {
    if (step <= end - from && before(from + step - 1)) from += step;
  }
  return from;
}

/// For `count` items whose key(i) rises: sets starts[k] to the first whose key is k or more.
template <class Key>
void find_starts(Loops& loops, std::size_t count, const Key& key, std::span<std::uint32_t> starts) {
  for_ranges(loops, starts.size(), 2 * pass_grain, [&](std::size_t begin, std::size_t end) {
    std::size_t item = 0;
    for (std::size_t k = begin; k < end; ++k) {
      starts[k] = item = gallop(item, count, [&](std::size_t i) { return key(i) < k; });
    }
  });
}

}  // namespace keyportal
