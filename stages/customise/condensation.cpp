#include "stages/customise/condensation.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/search/components.hpp"

namespace keyportal::stages {

Condensation condense(const Graph& graph, Executor& executor) {
  constexpr std::string_view purpose = "the strong components";
  const Charge searching(executor.memory(), 44ULL * graph.vertex_count(), purpose);
  const search::StrongComponents components = search::strong_components(graph);
  Condensation result{std::vector<double>(components.count), {}, {}};
  for (const Edge& arc : graph.edges()) {
    if (std::isinf(arc.length)) continue;
    const Edge between{components.of_vertex[arc.u], components.of_vertex[arc.v], arc.length};
    if (between.u == between.v) {
      result.inner_lengths[between.u] += arc.length;
    } else {
      result.arcs.push_back(between);
    }
  }
  std::sort(result.arcs.begin(), result.arcs.end(), [](auto& a, auto& b) { return a.u < b.u; });
  result.charge = {executor.memory(), 16 * (components.count + result.arcs.size()), purpose};
  return result;
}

double Condensation::longest_path(double widest) const {
  // Covers the rounding of sums of up to 2^32 terms.
  constexpr double margin = 1 + 0x1p-20;
  std::vector<double> from(inner_lengths.size());
  double longest = 0;
  auto arc = arcs.begin();
  for (std::uint32_t component = 0; component < from.size(); ++component) {
    for (; arc != arcs.end() && arc->u == component; ++arc)
      from[component] = std::max(from[component], arc->length + from[arc->v]);
    from[component] += std::min(inner_lengths[component], widest);
    longest = std::max(longest, from[component]);
  }
  return margin * longest;
}

}  // namespace keyportal::stages
