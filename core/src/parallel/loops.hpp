// Parallel loops, on whatever threads the caller has. No result depends on them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

#include "core/src/parallel/buffer.hpp"

namespace keyportal {

class Loops {
 public:
  Loops() = default;
  Loops(const Loops&) = delete;
  Loops& operator=(const Loops&) = delete;
  virtual ~Loops() = default;

  /// Runs `body` for each item below `count`, each as a task of its own, and waits for all. An item
  /// should be worth 50 microseconds or more. An exception of one is rethrown.
  virtual void loop(std::size_t count, const std::function<void(std::size_t item)>& body) = 0;
};

/// Runs all items on the calling thread. Any thread may use it.
Loops& serial_loops();

/// Vertices or arcs that make a task's worth of a plain linear pass: 50 microseconds or more,
/// against one or two that a task costs.
inline constexpr std::size_t pass_grain = std::size_t{1} << 13;
/// The same for plain copying.
inline constexpr std::size_t bytes_a_task = std::size_t{1} << 19;

/// Calls body(begin, end) for consecutive ranges of `grain` items.
template <class Body>
void for_ranges(Loops& loops, std::size_t count, std::size_t grain, const Body& body) {
  if (count <= grain) {
    if (count > 0) body(std::size_t{0}, count);
    return;
  }
  loops.loop((count + grain - 1) / grain,
             [&](std::size_t range) { body(range * grain, std::min(count, (range + 1) * grain)); });
}

/// Calls body(i) for each i below `count`, where each call is a few steps.
template <class Body>
void for_all(Loops& loops, std::size_t count, const Body& body) {
  for_ranges(loops, count, 2 * pass_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) body(i);
  });
}

/// What body(begin, end) returns for each range, in their order.
template <class Body>
auto map_ranges(Loops& loops, std::size_t count, std::size_t grain, const Body& body) {
  std::vector<decltype(body(count, count))> results((count + grain - 1) / grain);
  for_ranges(loops, count, grain, [&](std::size_t begin, std::size_t end) {
    results[begin / grain] = body(begin, end);
  });
  return results;
}

/// The sum of value(i) over all i below `count`.
template <class Value>
std::uint64_t sum_over(Loops& loops, std::size_t count, const Value& value) {
  const auto sums = map_ranges(loops, count, 4 * pass_grain, [&](auto begin, auto end) {
    std::uint64_t sum = 0;
    for (std::size_t i = begin; i < end; ++i) sum += value(i);
    return sum;
  });
  return std::accumulate(sums.begin(), sums.end(), std::uint64_t{0});
}

/// The least i for which holds(i), or `count`.
template <class Holds>
std::size_t find_first(Loops& loops, std::size_t count, const Holds& holds) {
  std::size_t first = count;
  for (const std::size_t found : map_ranges(loops, count, 4 * pass_grain, [&](auto i, auto end) {
         while (i < end && !holds(i)) ++i;
         return i < end ? i : count;
       })) {
    first = std::min(first, found);
  }
  return first;
}

/// The least i below `count` with the greatest value(i), or 0.
template <class Value>
std::size_t arg_max(Loops& loops, std::size_t count, const Value& value) {
  std::size_t best = 0;
  for (const std::size_t found :
       map_ranges(loops, count, 4 * pass_grain, [&](auto first, auto end) {
         auto most = value(first);
         for (std::size_t i = first; i < end; ++i) {
           if (const auto own = value(i); own > most) std::tie(most, first) = std::pair(own, i);
         }
         return first;
       })) {
    if (value(found) > value(best)) best = found;
  }
  return best;
}

/// Gives each i below `count` a stretch of size(i) places, in order. Calls make_room(all places),
/// and then fill(i, its first place) for each.
template <class Size, class MakeRoom, class Fill>
void place_in_order(Loops& loops, std::size_t count, const Size& size, const MakeRoom& make_room,
                    const Fill& fill) {
  auto starts = map_ranges(loops, count, pass_grain, [&](std::size_t begin, std::size_t end) {
    std::size_t places = 0;
    for (std::size_t i = begin; i < end; ++i) places += size(i);
    return places;
  });
  starts.push_back(0);
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::size_t{0});
  make_room(starts.back());
  for_ranges(loops, count, pass_grain, [&](std::size_t begin, std::size_t end) {
    std::size_t next = starts[begin / pass_grain];
    for (std::size_t i = begin; i < end; ++i) {
      const std::size_t places = size(i);
      fill(i, next);
      next += places;
    }
  });
}

/// item(i) for each i below `count` for which keep(i), in order.
template <class Keep, class Make>
auto collect(Loops& loops, std::size_t count, const Keep& keep, const Make& item) {
  Buffer<decltype(item(count))> kept;
  place_in_order(
      loops, count, [&](std::size_t i) { return keep(i) ? 1 : 0; },
      [&](std::size_t size) { kept.resize(size); },
      [&](std::size_t i, std::size_t place) {
        if (keep(i)) kept[place] = item(i);
      });
  return kept;
}

/// item(i) for each i below `count`.
template <class Make>
auto tabulate(Loops& loops, std::size_t count, const Make& item) {
  Buffer<decltype(item(count))> items(count);
  for_all(loops, count, [&](std::size_t i) { items[i] = item(i); });
  return items;
}

template <class Range, class Item>
void copy_all(Loops& loops, const Range& from, Item* to) {
  for_ranges(loops, from.size(), bytes_a_task / sizeof(Item), [&](auto begin, auto end) {
    std::copy(from.begin() + begin, from.begin() + end, to + begin);
  });
}

/// Appends run_of(part) to `all` for each of the parts in turn. Parts that are moved in are freed
/// as they are copied.
template <class Item, class Parts, class RunOf = std::identity>
void append_runs(Loops& loops, Buffer<Item>& all, Parts&& parts, const RunOf& run_of = {}) {
  std::vector<std::size_t> starts{all.size()};
  for (const auto& part : parts) starts.push_back(starts.back() + std::invoke(run_of, part).size());
  if (starts.back() > all.capacity()) {
    Buffer<Item> larger;
    larger.reserve(std::max(starts.back(), 3 * all.size()));
    larger.resize(all.size());
    copy_all(loops, all, larger.data());
    all = std::move(larger);
  }
  all.resize(starts.back());
  const std::size_t grain =
      bytes_a_task * parts.size() / (sizeof(Item) * (all.size() - starts[0]) + 1);
  for_ranges(loops, parts.size(), grain + 1, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      std::ranges::copy(std::invoke(run_of, parts[i]), all.begin() + starts[i]);
      if constexpr (!std::is_lvalue_reference_v<Parts>) std::ignore = std::exchange(parts[i], {});
    }
  });
}

/// For a public type that asks for a plain vector. One thread sets the items, but only after all
/// have fetched the pages, which takes far longer.
template <class Item>
std::vector<Item> plain_vector(Loops& loops, std::size_t count) {
  std::vector<Item> items;
  items.reserve(count);
  auto* const bytes = reinterpret_cast<std::byte*>(items.data());
  if (count * sizeof(Item) > file::huge_page) {
    file::prefer_huge_pages(bytes, count * sizeof(Item));
    for_ranges(loops, count * sizeof(Item), file::huge_page,
               [&](auto begin, auto end) { file::fetch_pages(bytes + begin, end - begin); });
  }
  items.resize(count);
  return items;
}

}  // namespace keyportal
