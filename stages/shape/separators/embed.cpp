#include "stages/shape/separators/embed.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <numeric>

#include "stages/shape/separators/crossings.hpp"
#include "stages/shape/separators/planarity.h"
#include "stages/support/loops.hpp"

namespace keyportal::stages {
namespace {

/// The planarity test cannot be interrupted, and takes up to a second on this many vertices.
constexpr std::uint32_t most_vertices_to_test = 250'000;

/// Sorts the arcs of each vertex by rank(arc, tail).
template <class Rank>
void sort_arcs(Network& network, const Rank& rank, Executor& executor) {
  for_ranges(executor, network.size(), pass_grain / 4, [&](std::size_t begin, std::size_t end) {
    std::vector<std::tuple<double, std::uint32_t, double, std::uint8_t>> arcs;
    for (std::size_t v = begin; v < end; ++v) {
      arcs.clear();
      for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1]; ++arc) {
        arcs.emplace_back(rank(arc, v), network.head[arc], network.length[arc], network.aside[arc]);
      }
      std::sort(arcs.begin(), arcs.end());
      for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1]; ++arc) {
        std::tie(std::ignore, network.head[arc], network.length[arc], network.aside[arc]) =
            arcs[arc - network.first[v]];
      }
    }
  });
}

/// Rises with the angle, and needs no function whose last bit differs between machines.
double bearing(const Point& from, const Point& to) {
  const double x = double{to[0]} - from[0];
  const double y = double{to[1]} - from[1];
  if (x == 0 && y == 0) return 0;
  const double across = x / (std::abs(x) + std::abs(y));
  return y >= 0 ? 1 - across : 3 + across;
}

void embed_by_planarity_test(Network& network, Executor& executor) {
  const std::size_t vertices = network.size();
  if (vertices > most_vertices_to_test || network.head.size() > 6 * vertices) return;
  const Charge charge(executor.memory(), 400 * vertices, "the planarity test");
  std::vector<std::uint32_t> around(network.head.size());
  const int outcome =
      keyportal_embed_planar(vertices, network.first.data(), network.head.data(), around.data());
  if (outcome < 0) throw std::bad_alloc();
  if (outcome == 0) return;
  std::vector<std::uint32_t> place_of_head(vertices);
  std::vector<std::uint32_t> place(around.size());
  for (std::uint32_t v = 0; v < vertices; ++v) {
    const std::uint32_t end = network.first[v + 1];
    for (std::uint32_t arc = network.first[v]; arc < end; ++arc) place_of_head[around[arc]] = arc;
    for (std::uint32_t arc = network.first[v]; arc < end; ++arc) {
      place[arc] = place_of_head[network.head[arc]];
    }
  }
  network.aside.assign(around.size(), 0);
  sort_arcs(
      network, [&](std::uint32_t arc, std::size_t /*tail*/) { return place[arc]; }, executor);
}

/// The share of arcs that may cross. A flat map keeps its squares when both diagonals of each are
/// set aside, but a surface in space that folds over itself is no drawing at all.
double tolerated_crossings(const Network& network) {
  const auto flat = [](const Point& point) { return point[2] == 0; };
  return std::all_of(network.points.begin(), network.points.end(), flat) ? 0.55 : 0.05;
}

}  // namespace

Network embed(Network network, Executor& executor) {
  if (network.embedded() || network.head.empty()) return network;
  if (!network.points.empty()) {
    Buffer<std::uint8_t> crossing = crossing_arcs(network, executor);
    const double count =
        sum_over(executor, crossing.size(), [&](auto arc) { return crossing[arc]; });
    if (count <= tolerated_crossings(network) * crossing.size()) {
      network.aside = std::move(crossing);
      const auto rank = [&](std::uint32_t arc, std::size_t tail) {
        return bearing(network.points[tail], network.points[network.head[arc]]);
      };
      sort_arcs(network, rank, executor);
      return network;
    }
  }
  embed_by_planarity_test(network, executor);
  return network;
}

}  // namespace keyportal::stages
