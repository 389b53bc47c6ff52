#include <atomic>
#include <keyportal/errors.hpp>
#include <random>

#include "core/src/parallel/sort.hpp"
#include "core/src/parallel/thread_loops.hpp"
#include "tests/support/catch.hpp"

namespace keyportal {
namespace {

TEST_CASE("The parallel sort agrees with a stable one, however the keys are spread") {
  struct Keyed {
    std::uint64_t key;
    std::size_t place;

    bool operator==(const Keyed&) const = default;
  };
  std::mt19937_64 random(1);
  const std::vector<std::function<std::uint64_t(std::size_t)>> spreads{
      [&](std::size_t /*i*/) { return random(); }, [&](std::size_t /*i*/) { return random() % 3; },
      [&](std::size_t i) { return i % 2 == 0 ? 7 : random() >> random() % 64; },
      [&](std::size_t i) { return UINT64_MAX - i / 5; }};
  ThreadLoops loops(4);
  for (const std::size_t count : {0, 1, 100, 70'000}) {
    for (const auto& spread : spreads) {
      Buffer<Keyed> items;
      for (std::size_t i = 0; i < count; ++i) items.push_back({spread(i), i});
      Buffer<Keyed> expected = items;
      std::ranges::stable_sort(expected, {}, &Keyed::key);
      sort_by_key(loops, items, [](const Keyed& item) { return item.key; });
      CHECK((items == expected));
    }
  }
}

TEST_CASE("Galloping finds every place, from every start") {
  std::size_t wrong = 0;
  for (std::size_t end = 0; end < 40; ++end) {
    for (std::size_t place = 0; place <= end; ++place) {
      for (std::size_t from = 0; from <= place; ++from)
        wrong += gallop(from, end, [&](std::size_t i) { return i < place || i >= end; }) != place;
    }
  }
  CHECK(wrong == 0);
}

TEST_CASE("The starts of rising keys are those of a binary search") {
  ThreadLoops loops(4);
  const auto keys = tabulate(loops, 50'000, [](std::size_t i) { return i / 40 * (i / 40) / 30; });
  std::vector<std::uint32_t> starts(keys.back() + 3);
  find_starts(
      loops, keys.size(), [&](std::size_t i) { return keys[i]; }, starts);
  std::size_t wrong = 0;
  for (std::size_t key = 0; key < starts.size(); ++key)
    wrong += starts[key] != std::lower_bound(keys.begin(), keys.end(), key) - keys.begin();
  CHECK(wrong == 0);
}

TEST_CASE("A loop on plain threads runs each item once, and hands on an exception") {
  ThreadLoops loops(8);
  std::vector<std::atomic<int>> calls(500);
  loops.loop(calls.size(), [&](std::size_t item) { ++calls[item]; });
  CHECK(std::ranges::all_of(calls, [](auto& count) { return count == 1; }));
  const auto fails = [](std::size_t item) {
    if (item == 77) throw UsageError("bad item");
  };
  CHECK_THROWS_AS(loops.loop(100, fails), UsageError);
}

}  // namespace
}  // namespace keyportal
