#include "core/src/graph/merge_edges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>

namespace keyportal {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

std::uint64_t ends_of(const Edge& edge) {
  return std::uint64_t{std::min(edge.u, edge.v)} << 32 | std::max(edge.u, edge.v);
}

constexpr auto ends_before = [](const Edge& a, const Edge& b) { return ends_of(a) < ends_of(b); };

/// A counting sort by the lower end, which inserts each edge among the few there before it. Only a
/// hub needs a full sort. Where vertices outnumber edges, neighbouring vertices share a counter.
void sort_by_ends(std::vector<Edge>& edges) {
  constexpr std::ptrdiff_t few = 32;
  if (std::is_sorted(edges.begin(), edges.end(), ends_before)) return;
  std::uint64_t highest = 0;
  for (const Edge& edge : edges) highest = std::max(highest, ends_of(edge));
  int shift = 32;
  while ((highest >> shift) > edges.size()) ++shift;

  std::vector<std::ptrdiff_t> starts((highest >> shift) + 2);
  for (const Edge& edge : edges) ++starts[(ends_of(edge) >> shift) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::ptrdiff_t> next = starts;
  std::vector<Edge> sorted(edges.size());
  for (const Edge& edge : edges) {
    const std::size_t counter = ends_of(edge) >> shift;
    const std::ptrdiff_t start = starts[counter];
    std::ptrdiff_t place = next[counter]++;
    for (; place > start && place < start + few && ends_before(edge, sorted[place - 1]); --place)
      sorted[place] = sorted[place - 1];
    sorted[place] = edge;
  }
  for (std::size_t counter = 0; counter < starts.size(); ++counter) {
    if (next[counter] - starts[counter] > few)
      std::sort(sorted.begin() + starts[counter], sorted.begin() + next[counter], ends_before);
  }
  edges = std::move(sorted);
}

/// The arcs between one pair of vertices, upwards (0) and downwards (1).
struct Bundle {
  std::uint32_t low;
  std::uint32_t high;
  std::array<std::uint64_t, 2> count{};
  std::array<double, 2> shortest{infinity, infinity};

  void add(const Edge& arc) {
    const std::size_t way = arc.u < arc.v ? 0 : 1;
    ++count[way];
    shortest[way] = std::min(shortest[way], arc.length);
  }

  /// Adding zero turns -0.0 into 0.
  [[nodiscard]] Edge edge() const { return {low, high, std::min(shortest[0], shortest[1]) + 0.0}; }

  [[nodiscard]] std::optional<Asymmetry> asymmetry() const {
    if (count[1] == 0) return Asymmetry{{low, high, shortest[0]}, std::nullopt};
    if (count[0] == 0) return Asymmetry{{high, low, shortest[1]}, std::nullopt};
    if (shortest[0] != shortest[1]) return Asymmetry{{low, high, shortest[0]}, shortest[1]};
    return std::nullopt;
  }
};

void account_for(const Bundle& bundle, bool directed, MergedEdges& merged) {
  GraphReport& report = merged.report;
  if (bundle.edge().length == 0) ++report.zero_lengths;
  if (!directed) {
    report.parallel_edges += bundle.count[0] + bundle.count[1] - 1;
    return;
  }
  report.parallel_edges += std::max(bundle.count[0], bundle.count[1]) - 1;
  if (const std::optional<Asymmetry> asymmetry = bundle.asymmetry()) {
    ++(asymmetry->opposite_length ? report.unequal_opposite_arcs : report.one_way_arcs);
    if (!merged.first_asymmetry) merged.first_asymmetry = asymmetry;
  }
}

}  // namespace

std::string Asymmetry::describe(const VertexIds& ids) const {
  const std::string subject =
      fmt::format("the arc from {} to {}", ids.name({arc.u}), ids.name({arc.v}));
  const std::string fault = opposite_length ? fmt::format("has length {} but its opposite has {}",
                                                          arc.length, *opposite_length)
                                            : "has no opposite";
  return fmt::format("{} {}, and strict reading refuses asymmetric input", subject, fault);
}

MergedEdges merge_edges(std::vector<Edge> edges, bool directed) {
  MergedEdges merged;
  merged.report.loops = std::erase_if(edges, [](const Edge& edge) { return edge.u == edge.v; });
  sort_by_ends(edges);
  std::size_t kept = 0;
  for (std::size_t next = 0; next < edges.size();) {
    const Edge first = edges[next];
    Bundle bundle{std::min(first.u, first.v), std::max(first.u, first.v)};
    while (next < edges.size() && ends_of(edges[next]) == ends_of(first)) bundle.add(edges[next++]);
    account_for(bundle, directed, merged);
    edges[kept++] = bundle.edge();
  }
  edges.resize(kept);
  edges.shrink_to_fit();
  merged.edges = std::move(edges);
  return merged;
}

}  // namespace keyportal
