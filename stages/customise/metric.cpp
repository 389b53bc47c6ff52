#include "stages/customise/metric.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/src/graph/links.hpp"
#include "stages/support/loops.hpp"

namespace keyportal::stages {
namespace {

template <class LengthOf>
Metric metric_of(std::size_t count, const LengthOf& length_of, Executor& executor) {
  Allocation storage(executor.memory(), count * sizeof(double), "the lengths");
  auto* lengths = reinterpret_cast<double*>(storage.bytes().data());
  constexpr std::size_t grain = pass_grain;
  constexpr LengthRange empty{HUGE_VAL, 0, true};
  const auto widen = [](const LengthRange& a, const LengthRange& b) {
    return LengthRange{std::min(a.shortest, b.shortest), std::max(a.longest, b.longest),
                       a.whole && b.whole};
  };
  std::vector<LengthRange> ranges(count / grain + 1, empty);
  for_ranges(executor, count, grain, [&](std::size_t begin, std::size_t end) {
    LengthRange range = empty;
    for (std::size_t i = begin; i < end; ++i) {
      const double length = lengths[i] = length_of(i);
      // Adding 2^52 rounds to a whole number.
      const bool whole = length + 0x1p52 - 0x1p52 == length;
      if (length > 0 && length < HUGE_VAL) range = widen(range, {length, length, whole});
    }
    ranges[begin / grain] = range;
  });
  const LengthRange all = std::accumulate(ranges.begin(), ranges.end(), empty, widen);
  return {{lengths, count}, all.longest > 0 ? all : LengthRange{1, 1, true}, std::move(storage)};
}

}  // namespace

Metric graph_metric(const Shape& shape, const Graph& graph, Executor& executor) {
  TwigDistances twigs = twig_distances(shape.twigs, graph, executor);
  const TwoWayEdges edges(graph);
  const unsigned shift = graph.directed() ? 0 : 1;
  const std::size_t count = 2 * edges.ends().size() >> shift;
  const auto length = [&](std::size_t i) {
    return i < count ? edges.length(i << shift) : twigs.chains[i - count];
  };
  Metric metric = metric_of(count + twigs.chains.size(), length, executor);
  metric.directions = 2 - shift;
  metric.shift = shift;
  metric.twigs = std::move(twigs);
  return metric;
}

Metric network_metric(const Network& network, Executor& executor) {
  return metric_of(
      network.length.size(), [&](std::size_t i) { return network.length[i]; }, executor);
}

}  // namespace keyportal::stages
