#include "core/src/graph/merge_edges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <keyportal/errors.hpp>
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
    const std::size_t direction = arc.u < arc.v ? 0 : 1;
    ++count[direction];
    shortest[direction] = std::min(shortest[direction], arc.length);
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

/// Calls take(bundle) for each two vertices in turn, and may write over the edges that it has
/// passed.
template <class Take>
MergedEdges for_bundles(std::vector<Edge>& edges, bool directed, const Take& take) {
  MergedEdges merged;
  merged.report.loops = std::erase_if(edges, [](const Edge& edge) { return edge.u == edge.v; });
  sort_by_ends(edges);
  for (std::size_t next = 0; next < edges.size();) {
    const Edge first = edges[next];
    Bundle bundle{std::min(first.u, first.v), std::max(first.u, first.v)};
    while (next < edges.size() && ends_of(edges[next]) == ends_of(first)) bundle.add(edges[next++]);
    account_for(bundle, directed, merged);
    take(bundle);
  }
  return merged;
}

/// Arcs in the order of their links are already sorted among those of one tail.
std::vector<Edge> sort_by_tails(const std::vector<Edge>& arcs, Links& links) {
  std::uint32_t highest = 0;
  for (const Edge& arc : arcs) highest = std::max(highest, arc.u);
  std::vector<std::uint32_t> next(std::size_t{highest} + 2);
  for (const Edge& arc : arcs) ++next[arc.u + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Edge> sorted(arcs.size());
  for (std::uint32_t& place : links.arcs) {
    if (place == Links::no_arc) continue;
    const Edge& arc = arcs[place];
    sorted[place = next[arc.u]++] = arc;
  }
  return sorted;
}

}  // namespace

std::string Asymmetry::describe(const VertexIds& ids) const {
  const std::string subject =
      fmt::format("the arc from {} to {}", ids.name({arc.u}), ids.name({arc.v}));
  const std::string fault = opposite_length ? fmt::format("has length {} but its opposite has {}",
                                                          arc.length, *opposite_length)
                                            : "has no opposite";
  return fmt::format(
      "{} {}, and strict reading refuses asymmetric input; --directed keeps directions", subject,
      fault);
}

MergedEdges merge_arcs(std::vector<Edge> edges, bool directed, Links& links) {
  if (edges.size() >= Links::no_arc / 2)
    throw MemoryLimitError("a graph may have up to 2^31 - 2 arcs");
  std::vector<Edge> arcs;
  MergedEdges merged = for_bundles(edges, directed, [&](const Bundle& bundle) {
    links.ends.push_back({bundle.low, bundle.high});
    for (const std::size_t direction : {0, 1}) {
      const bool present = !directed || bundle.count[direction] > 0;
      links.arcs.push_back(present ? arcs.size() : Links::no_arc);
      if (!present) continue;
      const double length = directed ? bundle.shortest[direction] + 0.0 : bundle.edge().length;
      arcs.push_back(direction == 0 ? Edge{bundle.low, bundle.high, length}
                                    : Edge{bundle.high, bundle.low, length});
    }
  });
  edges = {};
  merged.edges = sort_by_tails(arcs, links);
  merged.report.zero_lengths =
      std::count_if(arcs.begin(), arcs.end(), [](const Edge& arc) { return arc.length == 0; });
  return merged;
}

MergedEdges merge_edges(std::vector<Edge> edges, bool directed) {
  std::size_t kept = 0;
  MergedEdges merged =
      for_bundles(edges, directed, [&](const Bundle& bundle) { edges[kept++] = bundle.edge(); });
  edges.resize(kept);
  edges.shrink_to_fit();
  merged.edges = std::move(edges);
  return merged;
}

}  // namespace keyportal
