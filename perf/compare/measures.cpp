#include "perf/compare/measures.hpp"

#include <malloc.h>
#include <sys/mman.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <keyportal/errors.hpp>
#include <memory>
#include <random>

namespace keyportal::perf {
namespace {

double process_bytes(const std::string& key) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(key)) return 1024 * std::stod(line.substr(key.size()));
  }
  return NAN;
}

/// Gives free heap memory back, and makes the present use the peak.
double reset_peak() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  std::ofstream control("/proc/self/clear_refs");
  return control << 5 << std::flush ? process_bytes("VmRSS:") : NAN;
}

}  // namespace

TimedBuild time_build(const Graph& graph, BuildOptions options, unsigned runs) {
  BuildReport report;
  options.report = &report;
  const double before = reset_peak();
  TimedBuild timed{build(graph, options), 0, process_bytes("VmHWM:") - before};
  std::vector<double> seconds{report.seconds};
  while (seconds.size() < runs) {
    build(graph, options);
    seconds.push_back(report.seconds);
  }
  std::sort(seconds.begin(), seconds.end());
  timed.seconds = seconds[seconds.size() / 2];
  return timed;
}

Rebuilds time_rebuilds(Oracle oracle, const BuildOptions& options, unsigned rounds) {
  const Graph graph = oracle.graph();
  const double first_bytes = oracle.info().bytes;
  std::mt19937_64 random(1);
  std::vector<std::vector<Edge>> changes(rounds);
  for (std::vector<Edge>& round : changes) {
    for (const Edge& edge : graph.edges()) {
      if (random() % 10 != 0) continue;
      round.push_back({edge.u, edge.v, edge.length * std::exp2(random() % 201 / 100.0 - 1)});
    }
  }
  auto round = changes.begin();
  const auto next = [&] { oracle = rebuild(oracle, *round++, options); };
  const double first = median_seconds(1, next);
  const double later = rounds > 1 ? median_seconds(rounds - 1, next) : first;
  return {later, oracle.info().bytes / first_bytes, first};
}

SearchTimes time_searches(Searches& searches, std::span<const Vertex> component) {
  constexpr int pairs = 30;
  std::mt19937_64 random;
  const auto draw = [&] { return component[random() % component.size()]; };
  const auto mean_of = [&](auto search) {
    random.seed(1);
    const double total = median_seconds(1, [&] {
      for (int i = 0; i < pairs; ++i) {
        const Vertex source = draw();
        keep((searches.*search)(source, draw()));
      }
    });
    return total / pairs;
  };
  return {median_seconds(9, [&] { keep(searches.settle(draw(), component.size()).size()); }),
          mean_of(&Searches::dijkstra), mean_of(&Searches::bidirectional)};
}

std::vector<RankTime> time_by_rank(const Oracle& oracle, Searches& searches,
                                   std::span<const Vertex> component) {
  constexpr std::size_t count = 100'000;
  constexpr std::size_t settled_a_rank = 4'000'000;
  std::mt19937_64 random(1);
  std::vector<RankTime> times;
  for (std::size_t rank = 2; 2 * rank <= component.size(); rank *= 4) {
    const std::size_t sources = std::clamp<std::size_t>(settled_a_rank / (2 * rank), 8, count);
    std::vector<std::pair<Vertex, Vertex>> pairs;
    while (pairs.size() < count) {
      const auto near = searches.settle(component[random() % component.size()], 2 * rank);
      for (std::size_t i = 0; i < count / sources; ++i)
        pairs.emplace_back(near[0], near[rank + random() % rank]);
    }
    std::shuffle(pairs.begin(), pairs.end(), random);
    const double seconds = median_seconds(3, [&] {
      for (const auto& [u, v] : pairs) keep(oracle.distance(u, v));
    });
    times.push_back({rank, 1e9 * seconds / pairs.size()});
  }
  return times;
}

MemoryReads time_memory(std::uint64_t bytes) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  constexpr std::size_t reads = 1'000'000;
  bytes = (bytes / huge_page + 1) * huge_page;
  const std::unique_ptr<std::uint64_t, decltype(&std::free)> memory(
      static_cast<std::uint64_t*>(std::aligned_alloc(huge_page, bytes)), &std::free);
  if (!memory) throw MemoryLimitError("not enough memory to time its reads");
  madvise(memory.get(), bytes, MADV_HUGEPAGE);
  const std::span<std::uint64_t> words(memory.get(), bytes / 8);
  std::fill(words.begin(), words.end(), 1);
  const auto time_reads = [&](auto dependent) {
    std::uint64_t state = 1;
    const double seconds = median_seconds(3, [&] {
      std::uint64_t sum = 0;
      for (std::size_t i = 0; i < reads; ++i) {
        state = state * 6364136223846793005 + 1442695040888963407;
        (dependent ? state : sum) += 2 * words[((state >> 32) * (words.size() / 8) >> 32) * 8];
      }
      keep(sum + state);
    });
    return 1e9 * seconds / reads;
  };
  return {time_reads(std::true_type()), time_reads(std::false_type())};
}

}  // namespace keyportal::perf
