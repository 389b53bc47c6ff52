#include "stages/twigs/twig_distances.hpp"

#include <algorithm>
#include <mutex>

#include "stages/kernels/matrix.hpp"

namespace keyportal::stages {

TwigDistances twig_distances(const Twigs& twigs, const Graph& graph, Executor& executor) {
  if (twigs.empty()) return {};
  const std::span<const Edge> edges = graph.edges();
  const std::size_t entries = padded(twigs.all.back().first_entry);
  Charge charge(executor.memory(), 8 * (entries + twigs.count()), "the trees and chains");
  TwigDistances result{Buffer<double>(entries), Buffer<double>(twigs.count()), 0, 0,
                       std::move(charge)};
  std::fill(result.entries.begin() + twigs.all.back().first_entry, result.entries.end(), 0);
  std::mutex adding;
  for_ranges(executor, twigs.count(), pass_grain / 8, [&](std::size_t begin, std::size_t end) {
    std::fill(result.entries.begin() + twigs.all[begin].first_entry,
              result.entries.begin() + twigs.all[end].first_entry, 0);
    std::uint64_t cut_off = 0;
    double longest = 0;
    for (std::size_t i = begin; i < end; ++i) {
      const Twig& twig = twigs.all[i];
      double* const own = result.entries.data() + twig.first_entry;
      std::uint32_t taken = 0;
      for (const TwigStep& step : twigs.steps_of(i)) {
        const double length = edges[step.edge].length;
        own[step.to] = length + (step.from == TwigStep::start ? 0 : own[step.from]);
        longest = std::max(longest, own[step.to] < index::infinity ? own[step.to] : 0);
        cut_off += taken++ < twig.size && length == index::infinity ? 1 : 0;
      }
      result.chains[i] = index::infinity;
      if (twig.far_edge == none) continue;
      result.chains[i] = own[twig.far_entry] + edges[twig.far_edge].length;
      // Each closed edge makes one more part, and one of these may still have the second exit.
      const bool far_open = edges[twig.far_edge].length < index::infinity;
      cut_off -= far_open && result.chains[i] == index::infinity ? 1 : 0;
    }
    const std::lock_guard lock(adding);
    result.components += cut_off;
    result.longest = std::max(result.longest, longest);
  });
  return result;
}

}  // namespace keyportal::stages
