// Clumps are the cells of a Voronoi diagram by hop counts, around seeds that a hash picks. They
// grow in rounds, each of which reads only what the one before wrote, so that threads do not
// matter.
#include <algorithm>
#include <atomic>
#include <numeric>

#include "stages/shape/separators/clumps.hpp"
#include "stages/support/loops.hpp"

namespace keyportal::stages {
namespace {

constexpr std::size_t grain = pass_grain / 8;
/// Vertices that no clump has reached in this many rounds are twice as likely to be seeds.
constexpr unsigned rounds_a_seeding = 5;

/// The vertices of a clump, on average. From 8 to 32 the rows of road networks stay within 3%, and
/// larger clumps make the coarse cuts, which are serial, shorter.
constexpr std::uint32_t clump_vertices = 24;

std::uint32_t scrambled(std::uint32_t vertex) {
  std::uint64_t bits = (vertex + 1) * 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 29) * 0xbf58476d1ce4e5b9;
  return bits >> 32;
}

/// For each vertex, the seed of its clump.
Buffer<std::uint32_t> grow_from_seeds(const Network& network, Executor& executor) {
  struct Open {
    std::uint32_t vertex;
    std::uint32_t seed;
  };
  Buffer<std::uint32_t> seed_of(network.size());
  Buffer<Open> open(network.size());
  std::vector<std::uint32_t> open_count(network.size() / grain + 1);
  std::uint64_t seeds_below = (std::uint64_t{1} << 32) / clump_vertices;
  const auto settle = [&](std::size_t range, std::uint32_t count, const auto& next) {
    Open* const list = open.data() + range * grain;
    std::uint32_t left = 0;
    for (std::uint32_t i = 0; i < count; ++i) {
      const Open one = next(list, i);
      seed_of[one.vertex] = one.seed;
      list[left] = one;
      left += one.seed == none ? 1 : 0;
    }
    open_count[range] = left;
  };
  for_ranges(executor, network.size(), grain, [&](std::size_t begin, std::size_t end) {
    settle(begin / grain, end - begin, [&](const Open* /*list*/, std::uint32_t i) {
      const std::uint32_t v = begin + i;
      return Open{v, scrambled(v) < seeds_below ? v : none};
    });
  });
  for (unsigned round = 1;; ++round) {
    const std::size_t left = std::accumulate(open_count.begin(), open_count.end(), std::size_t{0});
    if (left == 0) return seed_of;
    const bool seeding = round % rounds_a_seeding == 0;
    if (seeding) seeds_below *= 2;
    const std::size_t ranges_a_task = std::min(network.size() / left, open_count.size());
    for_ranges(executor, open_count.size(), ranges_a_task, [&](std::size_t begin, std::size_t end) {
      for (std::size_t range = begin; range < end; ++range) {
        for (Open& one : std::span(open.data() + range * grain, open_count[range])) {
          for (const std::uint32_t w : network.neighbours(one.vertex))
            one.seed = std::min(one.seed, seed_of[w]);
          if (seeding && one.seed == none && scrambled(one.vertex) < seeds_below)
            one.seed = one.vertex;
        }
      }
    });
    for_ranges(executor, open_count.size(), ranges_a_task, [&](std::size_t begin, std::size_t end) {
      for (std::size_t range = begin; range < end; ++range) {
        settle(range, open_count[range], [](const Open* list, std::uint32_t i) { return list[i]; });
      }
    });
  }
}

/// The clumps whose seeds lie in one range of vertices, and where they start among all.
struct Batch {
  std::vector<std::uint32_t> members;
  std::vector<Clump> clumps;
  /// The seeds of the clumps that each touches.
  std::vector<std::uint32_t> touched;
  std::vector<std::uint32_t> touched_end;
  std::uint32_t first_member = 0;
  std::uint32_t first_clump = 0;
  std::uint32_t first_arc = 0;
};

/// A breadth-first search from the seed, which marks the members in `slots`.
void collect(std::uint32_t seed, std::span<const std::uint32_t> seed_of, Clumps& clumps,
             Batch& batch) {
  const std::uint32_t first = batch.members.size();
  const std::size_t first_touched = batch.touched.size();
  batch.members.push_back(seed);
  clumps.slots[seed].position = first;
  for (std::size_t next = first; next < batch.members.size(); ++next) {
    for (const std::uint32_t w : clumps.network.neighbours(batch.members[next])) {
      if (seed_of[w] != seed) {
        if (batch.touched.size() == first_touched || batch.touched.back() != seed_of[w])
          batch.touched.push_back(seed_of[w]);
      } else if (clumps.slots[w].position == none) {
        clumps.slots[w].position = batch.members.size();
        batch.members.push_back(w);
      }
    }
  }
  std::sort(batch.touched.begin() + first_touched, batch.touched.end());
  batch.touched.erase(std::unique(batch.touched.begin() + first_touched, batch.touched.end()),
                      batch.touched.end());
  batch.touched_end.push_back(batch.touched.size());
  batch.clumps.push_back({first, static_cast<std::uint32_t>(batch.members.size() - first)});
}

void place_members(const Batch& batch, Clumps& clumps, CoarsePiece& whole) {
  std::copy(batch.members.begin(), batch.members.end(),
            clumps.members.begin() + batch.first_member);
  for (std::size_t i = 0; i < batch.clumps.size(); ++i) {
    const std::uint32_t number = batch.first_clump + i;
    const Clump clump =
        whole.clumps[number] = {batch.first_member + batch.clumps[i].first, batch.clumps[i].size};
    clumps.numbers[clump.first] = number;
    for (std::uint32_t position = clump.first; position < clump.first + clump.size; ++position) {
      clumps.slots[clumps.members[position]] = {position, clump.first};
    }
    whole.network.first[number + 1] = batch.first_arc + batch.touched_end[i];
    if (!whole.network.points.empty())
      whole.network.points[number] = clumps.network.points[clumps.members[clump.first]];
  }
}

}  // namespace

CoarseNetwork coarsen(const Network& network, Executor& executor) {
  const std::uint32_t size = network.size();
  CoarseNetwork coarse{{network, {}, {}, {}}, {}, {executor.memory(), 32ULL * size, "subdividing"}};
  const Buffer<std::uint32_t> seed_of = grow_from_seeds(network, executor);
  Clumps& clumps = coarse.clumps;
  clumps.members.resize(size);
  clumps.slots.resize(size);
  clumps.numbers.resize(size);
  for_ranges(executor, size, pass_grain, [&](std::size_t begin, std::size_t end) {
    std::fill(&clumps.slots[begin], &clumps.slots[end - 1] + 1, Clumps::Slot{none, none});
  });
  std::vector<Batch> batches(size / grain + 2);
  for_ranges(executor, size, grain, [&](std::size_t begin, std::size_t end) {
    Batch batch;
    for (std::uint32_t v = begin; v < end; ++v) {
      if (seed_of[v] == v) collect(v, seed_of, clumps, batch);
    }
    batches[begin / grain] = std::move(batch);
  });
  for (std::size_t i = 1; i < batches.size(); ++i) {
    const Batch& before = batches[i - 1];
    batches[i].first_member = before.first_member + before.members.size();
    batches[i].first_clump = before.first_clump + before.clumps.size();
    batches[i].first_arc = before.first_arc + before.touched.size();
  }
  CoarsePiece& whole = coarse.whole;
  whole.vertices = size;
  whole.clumps.resize(batches.back().first_clump);
  whole.network.first.resize(whole.clumps.size() + 1);
  whole.network.head.resize(batches.back().first_arc);
  if (!network.points.empty()) whole.network.points.resize(whole.clumps.size());
  for_items(executor, true, batches.size(),
            [&](std::size_t i, Executor& /*inner*/) { place_members(batches[i], clumps, whole); });
  for_ranges(executor, batches.size(), 4, [&](std::size_t begin, std::size_t end) {
    for (const Batch& batch : std::span(batches).subspan(begin, end - begin)) {
      std::transform(
          batch.touched.begin(), batch.touched.end(), whole.network.head.begin() + batch.first_arc,
          [&](std::uint32_t seed) { return clumps.numbers[clumps.slots[seed].clump_first]; });
    }
  });
  return coarse;
}

}  // namespace keyportal::stages
