#include "stages/normalise/normalise.hpp"

#include <algorithm>
#include <cmath>
#include <keyportal/errors.hpp>
#include <limits>
#include <numeric>

#include "stages/loops.hpp"

namespace keyportal::stages {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Moves the coordinates into the unit cube, keeping their proportions.
Buffer<Point> points_of(const Coordinates& coordinates) {
  const std::size_t axes = coordinates.dimensions;
  if (axes == 0) return {};
  const std::size_t count = coordinates.values.size() / axes;
  std::array<double, 3> low{infinity, infinity, infinity};
  std::array<double, 3> high{-infinity, -infinity, -infinity};
  for (std::size_t v = 0; v < count; ++v) {
    for (std::size_t axis = 0; axis < axes; ++axis) {
      low[axis] = std::min(low[axis], coordinates.values[v * axes + axis] / 2);
      high[axis] = std::max(high[axis], coordinates.values[v * axes + axis] / 2);
    }
  }
  // Heights in metres say nothing beside degrees.
  const std::size_t used = coordinates.geographic ? 2 : axes;
  double extent = 0;
  for (std::size_t axis = 0; axis < used; ++axis) extent = std::max(extent, high[axis] - low[axis]);
  if (extent < std::numeric_limits<double>::min()) return {};
  // A power of two keeps the points of a grid exactly in line.
  const double scale = std::ldexp(0.5, -std::ilogb(extent));
  Buffer<Point> points(count, Point{});
  for (std::size_t v = 0; v < count; ++v) {
    for (std::size_t axis = 0; axis < used; ++axis) {
      points[v][axis] = (coordinates.values[v * axes + axis] / 2 - low[axis]) * scale;
    }
  }
  return points;
}

/// Edges are sorted by their lower end, so each block of vertices finds its arcs upward in one run
/// of edges. The edges that leave their block are sorted by the block that they enter.
class Blocks {
 public:
  static constexpr std::size_t most = 64;

  Blocks(std::uint32_t vertices, std::span<const Edge> edges, Executor& executor)
      : edges_(edges),
        shift_(std::max<int>(std::bit_width(vertices / most), std::bit_width(pass_grain / 4))),
        count_((std::size_t{vertices} >> shift_) + 1),
        leaving_(count_ * count_) {
    for_items(executor, true, count_, [&](std::size_t block, Executor& /*inner*/) {
      for (const Edge& edge : upward(block)) {
        const std::size_t entered = edge.v >> shift_;
        if (entered != block) leaving_[block * count_ + entered].push_back(&edge - edges_.data());
      }
    });
  }

  [[nodiscard]] std::size_t count() const { return count_; }

  /// Calls visit(tail, head, length) for the arcs of the block's vertices, by rising head.
  template <class Visit>
  void visit_arcs(std::size_t block, const Visit& visit) const {
    for (std::size_t left = 0; left < block; ++left) {
      for (const std::uint32_t edge : leaving_[left * count_ + block]) {
        visit(edges_[edge].v, edges_[edge].u, edges_[edge].length);
      }
    }
    for (const Edge& edge : upward(block)) {
      visit(edge.u, edge.v, edge.length);
      if (edge.v >> shift_ == block) visit(edge.v, edge.u, edge.length);
    }
  }

 private:
  [[nodiscard]] std::span<const Edge> upward(std::size_t block) const {
    const auto start = [&](std::size_t of) {
      return std::partition_point(edges_.begin(), edges_.end(),
                                  [&](const Edge& edge) { return edge.u >> shift_ < of; });
    };
    return {start(block), start(block + 1)};
  }

  std::span<const Edge> edges_;
  int shift_;
  std::size_t count_;
  std::vector<std::vector<std::uint32_t>> leaving_;
};

}  // namespace

Network network_of(std::uint32_t vertices, std::span<const Edge> edges, Executor& executor) {
  if (edges.size() >= std::size_t{1} << 31) {
    throw MemoryLimitError("a graph may have up to 2^31 - 1 edges");
  }
  const Blocks blocks(vertices, edges, executor);
  Network network;
  // Counted two places up, so that filling in leaves each vertex's start in its own place.
  network.first.assign(std::size_t{vertices} + 2, 0);
  for_items(executor, true, blocks.count(), [&](std::size_t block, Executor& /*inner*/) {
    blocks.visit_arcs(block, [&](std::size_t tail, auto, auto) { ++network.first[tail + 2]; });
  });
  std::partial_sum(network.first.begin(), network.first.end(), network.first.begin());
  network.head.resize(2 * edges.size());
  network.length.resize(2 * edges.size());
  for_items(executor, true, blocks.count(), [&](std::size_t block, Executor& /*inner*/) {
    blocks.visit_arcs(block, [&](std::size_t tail, std::uint32_t head, double length) {
      const std::uint32_t arc = network.first[tail + 1]++;
      network.head[arc] = head;
      network.length[arc] = length;
    });
  });
  network.first.pop_back();
  return network;
}

Network normalise(const Graph& graph, ClosedEdges closed, Executor& executor) {
  std::span<const Edge> edges = graph.edges();
  std::vector<Edge> open;
  if (closed == ClosedEdges::drop) {
    std::copy_if(edges.begin(), edges.end(), std::back_inserter(open),
                 [](const Edge& edge) { return edge.length < infinity; });
    edges = open;
  }
  Network network;
  Buffer<Point> points;
  for_items(executor, edges.size() > pass_grain, 2, [&](std::size_t half, Executor& inner) {
    if (half == 0) network = network_of(graph.vertex_count(), edges, inner);
    if (half == 1) points = points_of(graph.coordinates());
  });
  network.points = std::move(points);
  return network;
}

LengthRange length_range(const Network& network, Executor& executor) {
  constexpr std::size_t grain = 8 * pass_grain;
  constexpr LengthRange empty{infinity, 0};
  const auto widen = [](const LengthRange& a, const LengthRange& b) {
    return LengthRange{std::min(a.shortest, b.shortest), std::max(a.longest, b.longest)};
  };
  std::vector<LengthRange> ranges(network.length.size() / grain + 1, empty);
  for_ranges(executor, network.length.size(), grain, [&](std::size_t begin, std::size_t end) {
    LengthRange range = empty;
    for (std::size_t arc = begin; arc < end; ++arc) {
      const double length = network.length[arc];
      if (length > 0 && length < infinity) range = widen(range, {length, length});
    }
    ranges[begin / grain] = range;
  });
  const LengthRange all = std::accumulate(ranges.begin(), ranges.end(), empty, widen);
  return all.longest > 0 ? all : LengthRange{};
}

}  // namespace keyportal::stages
