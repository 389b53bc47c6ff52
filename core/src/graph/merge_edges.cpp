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

bool ends_before(const Edge& a, const Edge& b) { return ends_of(a) < ends_of(b); }

/// A stable counting sort by one digit of the ends.
void sort_by_digit(std::vector<Edge>& edges, std::vector<Edge>& spare, int shift,
                   std::uint32_t mask) {
  std::vector<std::size_t> starts(std::size_t{mask} + 2);
  for (const Edge& edge : edges) ++starts[(ends_of(edge) >> shift & mask) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const Edge& edge : edges) spare[starts[ends_of(edge) >> shift & mask]++] = edge;
  edges.swap(spare);
}

/// A radix sort with digits as wide as the edges can pay for: two passes on all but sparse graphs.
void sort_by_ends(std::vector<Edge>& edges) {
  if (std::is_sorted(edges.begin(), edges.end(), ends_before)) return;
  std::uint32_t used_bits = 0;
  for (const Edge& edge : edges) used_bits |= edge.u | edge.v;
  int digit_bits = 8;
  while (digit_bits < 31 &&
         (std::min<std::size_t>(used_bits, 2 * edges.size()) >> digit_bits) != 0) {
    ++digit_bits;
  }
  std::vector<Edge> spare(edges.size());
  for (const int end_shift : {0, 32}) {
    for (int shift = 0; shift < 32 && (used_bits >> shift) != 0; shift += digit_bits) {
      const std::uint32_t mask = (1U << std::min(digit_bits, 32 - shift)) - 1;
      sort_by_digit(edges, spare, end_shift + shift, mask);
    }
  }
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
