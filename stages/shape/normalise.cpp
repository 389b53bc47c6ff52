#include "stages/shape/normalise.hpp"

#include <algorithm>
#include <cmath>
#include <keyportal/errors.hpp>
#include <limits>
#include <mutex>
#include <numeric>
#include <utility>

#include "core/src/graph/links.hpp"
#include "stages/support/cells.hpp"

namespace keyportal::stages {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Of the halved coordinates, whose differences cannot overflow.
struct Box {
  std::array<double, 3> low{infinity, infinity, infinity};
  std::array<double, 3> high{-infinity, -infinity, -infinity};
};

Box box_of(const Coordinates& coordinates, Executor& executor) {
  const std::size_t axes = coordinates.dimensions;
  Box box;
  std::mutex widening;
  for_ranges(executor, coordinates.values.size() / axes, pass_grain, [&](auto begin, auto end) {
    for (std::size_t axis = 0; axis < axes; ++axis) {
      double low = infinity;
      double high = -infinity;
      for (std::size_t v = begin; v < end; ++v) {
        low = std::min(low, coordinates.values[v * axes + axis]);
        high = std::max(high, coordinates.values[v * axes + axis]);
      }
      const std::lock_guard lock(widening);
      box.low[axis] = std::min(box.low[axis], low / 2);
      box.high[axis] = std::max(box.high[axis], high / 2);
    }
  });
  return box;
}

/// Moves the coordinates into the unit cube, keeping their proportions.
Buffer<Point> points_of(const Coordinates& coordinates, Executor& executor) {
  const std::size_t axes = coordinates.dimensions;
  if (axes == 0) return {};
  const std::size_t count = coordinates.values.size() / axes;
  const Box box = box_of(coordinates, executor);
  // Heights in metres say nothing beside degrees.
  const std::size_t used = coordinates.geographic ? 2 : axes;
  double extent = 0;
  for (std::size_t axis = 0; axis < used; ++axis)
    extent = std::max(extent, box.high[axis] - box.low[axis]);
  if (extent < std::numeric_limits<double>::min()) return {};
  // A power of two keeps the points of a grid exactly in line.
  const double scale = std::ldexp(0.5, -std::ilogb(extent));
  Buffer<Point> points(count);
  for_ranges(executor, count, pass_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) {
      points[v] = {};
      for (std::size_t axis = 0; axis < used; ++axis) {
        points[v][axis] = (coordinates.values[v * axes + axis] / 2 - box.low[axis]) * scale;
      }
    }
  });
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

  /// The block's part of an array with an item for each vertex.
  [[nodiscard]] std::span<std::uint32_t> part_of(std::span<std::uint32_t> all,
                                                 std::size_t block) const {
    const std::span<std::uint32_t> rest = all.subspan(block << shift_);
    return rest.first(std::min(rest.size(), std::size_t{1} << shift_));
  }

  /// Calls visit(tail, head, edge) for the arcs of the block's vertices, by rising head.
  template <class Visit>
  void visit_arcs(std::size_t block, const Visit& visit) const {
    for (std::size_t left = 0; left < block; ++left) {
      for (const std::uint32_t edge : leaving_[left * count_ + block]) {
        visit(edges_[edge].v, edges_[edge].u, edges_[edge]);
      }
    }
    for (const Edge& edge : upward(block)) {
      visit(edge.u, edge.v, edge);
      if (edge.v >> shift_ == block) visit(edge.v, edge.u, edge);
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

/// Fills the array `of_arc` of the network with value(edge, tail).
template <class Item, class Value>
Network arcs_of(std::uint32_t vertices, std::span<const Edge> edges, Buffer<Item> Network::*of_arc,
                const Value& value, Executor& executor) {
  if (edges.size() >= std::size_t{1} << 31) {
    throw MemoryLimitError("a graph may have up to 2^31 - 1 edges");
  }
  const Blocks blocks(vertices, edges, executor);
  Network network;
  network.first.resize(std::size_t{vertices} + 1);
  // A vertex's place here holds its degree, then its next free arc, and so at last its arcs' end.
  const std::span<std::uint32_t> end_of = std::span(network.first).subspan(1);
  std::vector<std::uint32_t> arcs_before(blocks.count() + 1);
  for_items(executor, true, blocks.count(), [&](std::size_t block, Executor& /*inner*/) {
    const std::span<std::uint32_t> own = blocks.part_of(end_of, block);
    std::fill(own.begin(), own.end(), 0);
    blocks.visit_arcs(block, [&](std::size_t tail, auto, auto&) { ++end_of[tail]; });
    arcs_before[block + 1] = std::accumulate(own.begin(), own.end(), 0U);
  });
  std::partial_sum(arcs_before.begin(), arcs_before.end(), arcs_before.begin());
  network.head.resize(2 * edges.size());
  (network.*of_arc).resize(2 * edges.size());
  for_items(executor, true, blocks.count(), [&](std::size_t block, Executor& /*inner*/) {
    std::uint32_t next = arcs_before[block];
    for (std::uint32_t& degree : blocks.part_of(end_of, block)) next += std::exchange(degree, next);
    blocks.visit_arcs(block, [&](std::size_t tail, std::uint32_t head, const Edge& edge) {
      const std::uint32_t arc = end_of[tail]++;
      network.head[arc] = head;
      (network.*of_arc)[arc] = value(edge, tail);
    });
  });
  return network;
}

/// make(executor) returns the arcs.
template <class Make>
Network with_points(const Graph& graph, const Make& make, Executor& executor) {
  Charge charge(executor.memory(), 24 * graph.edges().size() + 16ULL * graph.vertex_count(),
                "the graph");
  Network network;
  Buffer<Point> points;
  for_items(executor, graph.edges().size() > pass_grain, 2, [&](std::size_t half, Executor& inner) {
    if (half == 0) network = make(inner);
    if (half == 1) points = points_of(graph.coordinates(), inner);
  });
  network.points = std::move(points);
  network.charge = std::move(charge);
  return network;
}

}  // namespace

Network network_of(std::uint32_t vertices, std::span<const Edge> edges, Executor& executor) {
  const auto length = [](const Edge& edge, std::size_t /*tail*/) { return edge.length; };
  return arcs_of(vertices, edges, &Network::length, length, executor);
}

Network skeleton(const Graph& graph, Executor& executor) {
  const std::span<const Edge> edges = TwoWayEdges(graph).ends();
  const auto number = [&](const Edge& edge, std::size_t tail) {
    return 2 * (&edge - edges.data()) + (tail == edge.u ? 0 : 1);
  };
  const auto make = [&](Executor& inner) {
    return arcs_of(graph.vertex_count(), edges, &Network::edge, number, inner);
  };
  return with_points(graph, make, executor);
}

Network open_network(const Graph& graph, Executor& executor) {
  const auto make = [&](Executor& inner) {
    const std::span<const Edge> edges = graph.edges();
    const auto closed = [&](std::size_t i) { return edges[i].length == infinity; };
    Buffer<Edge> open;
    const bool all_open = find_first(inner, edges.size(), closed) == edges.size();
    if (!all_open)
      open = collect(inner, edges.size(), std::not_fn(closed), [&](auto i) { return edges[i]; });
    Network network = network_of(graph.vertex_count(), all_open ? edges : open, inner);
    network.cell = find_cells(network, inner);
    return network;
  };
  return with_points(graph, make, executor);
}

}  // namespace keyportal::stages
