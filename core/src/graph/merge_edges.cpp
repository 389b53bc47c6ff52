#include "core/src/graph/merge_edges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <keyportal/errors.hpp>
#include <limits>

#include "core/src/parallel/sort.hpp"

namespace keyportal {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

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

/// Sorted edges, in ranges whose bundles are numbered in one sequence.
class Bundles {
 public:
  Bundles(Buffer<Edge> edges, bool directed, MergedEdges& merged, Loops& loops)
      : edges_(std::move(edges)) {
    sort_by_key(loops, edges_, [](const Edge& edge) { return ends_of(edge); });
    const auto parts = map_ranges(loops, edges_.size(), grain, [&](auto begin, auto end) {
      std::pair<std::size_t, MergedEdges> part;
      part.second.report.loops = visit(begin, end, [&](const Bundle& bundle) {
        ++part.first;
        account_for(bundle, directed, part.second);
      });
      return part;
    });
    for (const auto& [count, part] : parts) {
      starts_.push_back(starts_.back() + count);
      for (const auto sum :
           {&GraphReport::one_way_arcs, &GraphReport::unequal_opposite_arcs,
            &GraphReport::parallel_edges, &GraphReport::loops, &GraphReport::zero_lengths}) {
        merged.report.*sum += part.report.*sum;
      }
      if (!merged.first_asymmetry) merged.first_asymmetry = part.first_asymmetry;
    }
  }

  [[nodiscard]] std::size_t count() const { return starts_.back(); }

  /// Calls take(its number, bundle) for each.
  template <class Take>
  void for_each(Loops& loops, const Take& take) const {
    for_ranges(loops, edges_.size(), grain, [&](std::size_t begin, std::size_t end) {
      std::size_t next = starts_[begin / grain];
      visit(begin, end, [&](const Bundle& bundle) { take(next++, bundle); });
    });
  }

  /// An edge for each bundle. Where no two edges merge, they stay where they are.
  Buffer<Edge> merged(Loops& loops) && {
    if (count() < edges_.size()) {
      Buffer<Edge> merged(count());
      for_each(loops, [&](std::size_t i, const Bundle& bundle) { merged[i] = bundle.edge(); });
      return merged;
    }
    for_all(loops, count(), [&](std::size_t i) {
      const Edge edge = edges_[i];
      edges_[i] = {std::min(edge.u, edge.v), std::max(edge.u, edge.v), edge.length + 0.0};
    });
    return std::move(edges_);
  }

 private:
  static constexpr std::size_t grain = 2 * pass_grain;

  /// Calls take(bundle) for those that start in the range. Returns the loops that it passed over.
  template <class Take>
  std::uint64_t visit(std::size_t next, std::size_t end, const Take& take) const {
    std::uint64_t loops = 0;
    while (next > 0 && next < end && ends_of(edges_[next]) == ends_of(edges_[next - 1])) ++next;
    while (next < end) {
      const Edge first = edges_[next];
      Bundle bundle{std::min(first.u, first.v), std::max(first.u, first.v)};
      while (next < edges_.size() && ends_of(edges_[next]) == ends_of(first))
        bundle.add(edges_[next++]);
      if (first.u != first.v) take(bundle);
      if (first.u == first.v) loops += bundle.count[1];
    }
    return loops;
  }

  Buffer<Edge> edges_;
  std::vector<std::size_t> starts_{0};
};

struct LinkedArc {
  std::uint32_t tail;
  /// In Links::arcs.
  std::uint32_t place;
};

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

MergedEdges merge_arcs(Buffer<Edge> edges, bool directed, Links& links, Loops& loops) {
  if (edges.size() >= Links::no_arc / 2)
    throw MemoryLimitError("a graph may have up to 2^31 - 2 arcs");
  MergedEdges merged;
  const Bundles bundles(std::move(edges), directed, merged, loops);
  links.ends.resize(bundles.count());
  links.arcs.resize(2 * bundles.count());
  Buffer<double> lengths(2 * bundles.count());
  bundles.for_each(loops, [&](std::size_t link, const Bundle& bundle) {
    links.ends[link] = {bundle.low, bundle.high};
    for (const std::size_t direction : {0, 1}) {
      links.arcs[2 * link + direction] =
          !directed || bundle.count[direction] > 0 ? 0 : Links::no_arc;
      lengths[2 * link + direction] =
          directed ? bundle.shortest[direction] + 0.0 : bundle.edge().length;
    }
  });
  // Arcs in the order of their links are already sorted among those of one tail.
  Buffer<LinkedArc> arcs = collect(
      loops, links.arcs.size(),
      [&](std::size_t place) { return links.arcs[place] != Links::no_arc; },
      [&](std::size_t place) {
        const Edge& ends = links.ends[place / 2];
        return LinkedArc{place % 2 == 0 ? ends.u : ends.v, static_cast<std::uint32_t>(place)};
      });
  sort_by_key(loops, arcs, [](const LinkedArc& arc) { return arc.tail; });
  merged.edges = tabulate(loops, arcs.size(), [&](std::size_t i) {
    const auto [tail, place] = arcs[i];
    links.arcs[place] = i;
    return Edge{tail, place % 2 == 0 ? links.ends[place / 2].v : links.ends[place / 2].u,
                lengths[place]};
  });
  merged.report.zero_lengths =
      sum_over(loops, arcs.size(), [&](std::size_t i) { return merged.edges[i].length == 0; });
  return merged;
}

MergedEdges merge_edges(Buffer<Edge> edges, bool directed, Loops& loops) {
  MergedEdges merged;
  merged.edges = Bundles(std::move(edges), directed, merged, loops).merged(loops);
  return merged;
}

}  // namespace keyportal
