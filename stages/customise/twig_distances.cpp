#include "stages/customise/twig_distances.hpp"

#include <algorithm>
#include <mutex>

#include "stages/support/kernels/matrix.hpp"

namespace keyportal::stages {
namespace {

/// Fills in the entries of one direction of one twig, and returns the length of its chain. The
/// steps lead away from exits and centroids, so the forward direction takes their opposite arcs.
double measure_direction(const Twigs& twigs, std::size_t number, const TwoWayEdges& edges,
                         index::Direction direction, double* entries, TwigTotals& totals) {
  const Twig& twig = twigs.all[number];
  const std::uint32_t turn = opposite(direction);
  double* const own = entries + twig.first_entry;
  std::uint32_t taken = 0;
  for (const TwigStep& step : twigs.steps_of(number)) {
    const double length = edges.length(step.edge ^ turn);
    own[step.to] = length + (step.from == TwigStep::start ? 0 : own[step.from]);
    totals.longest = std::max(totals.longest, own[step.to] < index::infinity ? own[step.to] : 0);
    totals.cut_off += taken++ < twig.size && length == index::infinity ? 1 : 0;
  }
  if (twig.far_edge == none) return index::infinity;
  const double last = edges.length(twig.far_edge ^ turn);
  const double chain = own[twig.far_entry] + last;
  // Each closed edge makes one more part, and one of these may still have the second exit.
  totals.cut_off -= last < index::infinity && chain == index::infinity ? 1 : 0;
  return chain;
}

}  // namespace

void TwigDistances::measure(const Twigs& twigs, std::size_t number, const TwoWayEdges& edges,
                            TwigTotals& totals) {
  for (const index::Direction direction : first_directions(directions)) {
    chains[directions * number + (directions - 1 - direction)] = measure_direction(
        twigs, number, edges, direction, entries.data() + direction * entries.size() / 2, totals);
  }
}

TwigDistances twig_distances(const Twigs& twigs, const Graph& graph, Executor& executor) {
  if (twigs.empty()) return {};
  const TwoWayEdges edges(graph);
  const std::size_t directions = graph.directed() ? 2 : 1;
  const std::size_t entries = padded(twigs.all.back().first_entry);
  Charge charge(executor.memory(), 8 * directions * (entries + twigs.count()),
                "the trees and chains");
  TwigDistances result{Buffer<double>(directions * entries),
                       Buffer<double>(directions * twigs.count()),
                       0,
                       0,
                       std::move(charge),
                       directions};
  std::mutex adding;
  for_ranges(executor, twigs.count(), pass_grain / 8, [&](std::size_t begin, std::size_t end) {
    TwigTotals totals;
    for (const index::Direction direction : first_directions(directions)) {
      double* const of_direction = result.entries.data() + direction * entries;
      std::fill(of_direction + twigs.all[begin].first_entry,
                of_direction + (end == twigs.count() ? entries : twigs.all[end].first_entry), 0);
    }
    for (std::size_t i = begin; i < end; ++i) result.measure(twigs, i, edges, totals);
    const std::lock_guard lock(adding);
    result.components += graph.directed() ? 0 : totals.cut_off;
    result.longest = std::max(result.longest, totals.longest);
  });
  return result;
}

}  // namespace keyportal::stages
