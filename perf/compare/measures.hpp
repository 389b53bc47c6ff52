// The single measurements that the comparison is made of.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <keyportal/build.hpp>
#include <span>
#include <vector>

#include "perf/compare/searches.hpp"

namespace keyportal::perf {

/// Keeps the compiler from dropping the work that made `value`.
inline void keep(double value) { asm volatile("" : : "m"(value)); }

/// The median time of `runs` calls.
template <class Action>
double median_seconds(unsigned runs, const Action& action) {
  std::vector<double> seconds;
  for (unsigned run = 0; run < runs; ++run) {
    const auto start = std::chrono::steady_clock::now();
    action();
    seconds.push_back(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  std::sort(seconds.begin(), seconds.end());
  return seconds[seconds.size() / 2];
}

struct TimedBuild {
  Oracle oracle;
  double seconds;
  /// How far the first build raised the process's resident memory; NaN where Linux does not tell.
  double peak_bytes;
};

TimedBuild time_build(const Graph& graph, BuildOptions options, unsigned runs);

struct Rebuilds {
  /// The median of those that found the shape ready.
  double seconds;
  /// The last file's size over the first's.
  double growth;
  double first_seconds;
};

/// Rebuilds `rounds` times in a row, each time with a tenth of the lengths from halved to doubled.
Rebuilds time_rebuilds(Oracle oracle, const BuildOptions& options, unsigned rounds);

struct SearchTimes {
  /// One whole Dijkstra over the largest component.
  double sweep;
  /// For a uniform random pair of it.
  double dijkstra;
  double bidirectional;
};

SearchTimes time_searches(Searches& searches, std::span<const Vertex> component);

struct RankTime {
  std::size_t rank;
  double nanoseconds;
};

/// Single queries between a source and its r-th to 2r-th nearest vertices, for r = 2, 8, 32, ...
std::vector<RankTime> time_by_rank(const Oracle& oracle, Searches& searches,
                                   std::span<const Vertex> component);

struct MemoryReads {
  /// Nanoseconds for a read whose address waits for the read before it, and for one that does not.
  double dependent;
  double independent;
};

/// Random reads in `bytes` of memory, on huge pages where there are any.
MemoryReads time_memory(std::uint64_t bytes);

}  // namespace keyportal::perf
