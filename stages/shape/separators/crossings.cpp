// Edges go into the cells of a grid that their bounding boxes meet, and only edges in one cell are
// compared.
#include "stages/shape/separators/crossings.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "core/src/parallel/sort.hpp"
#include "stages/support/loops.hpp"

namespace keyportal::stages {
namespace {

constexpr std::uint64_t most_cells_an_edge = 256;
constexpr std::size_t most_edges_a_cell = 512;

struct Link {
  std::uint32_t u;
  std::uint32_t v;
  std::uint32_t arc;
};

struct Placed {
  std::uint64_t cell;
  std::uint32_t link;
};

double turn(const Point& a, const Point& b, const Point& c) {
  return (double{b[0]} - a[0]) * (double{c[1]} - a[1]) -
         (double{b[1]} - a[1]) * (double{c[0]} - a[0]);
}

bool cross(const Network& network, const Link& a, const Link& b) {
  const auto straddles = [&](const Link& line, const Link& other) {
    const Point& from = network.points[line.u];
    const Point& to = network.points[line.v];
    return turn(from, to, network.points[other.u]) * turn(from, to, network.points[other.v]) < 0;
  };
  return straddles(a, b) && straddles(b, a);
}

Buffer<Link> links_of(const Network& network, Loops& loops) {
  Buffer<Link> links;
  const auto upward = [&](std::uint32_t v) {
    return std::ranges::count_if(network.neighbours(v), [&](auto w) { return v < w; });
  };
  place_in_order(
      loops, network.size(), upward, [&](std::size_t count) { links.resize(count); },
      [&](std::uint32_t v, std::size_t next) {
        for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1]; ++arc) {
          if (v < network.head[arc]) links[next++] = {v, network.head[arc], arc};
        }
      });
  return links;
}

/// Cells are about twice as wide as an edge.
double cells_per_unit(const Network& network, std::span<const Link> links, Loops& loops) {
  constexpr double finest = 0x1p-30;
  const double total = finest * sum_over(loops, links.size(), [&](std::size_t i) -> std::uint64_t {
                         const Point& a = network.points[links[i].u];
                         const Point& b = network.points[links[i].v];
                         return std::max(std::abs(a[0] - b[0]), std::abs(a[1] - b[1])) / finest;
                       });
  return 1 / std::max(2 * total / links.size(), 1e-7);
}

/// Sorted by cell. An edge that meets too many counts as crossing.
Buffer<Placed> place(const Network& network, std::span<const Link> links,
                     Buffer<std::uint8_t>& crossing, Loops& loops) {
  const double scale = cells_per_unit(network, links, loops);
  const auto cell = [&](float value) { return static_cast<std::uint64_t>(value * scale); };
  auto runs =
      map_ranges(loops, links.size(), pass_grain, [&](std::uint32_t begin, std::uint32_t end) {
        Buffer<Placed> run;
        for (std::uint32_t i = begin; i < end; ++i) {
          const Point& a = network.points[links[i].u];
          const Point& b = network.points[links[i].v];
          const std::uint64_t left = cell(std::min(a[0], b[0]));
          const std::uint64_t right = cell(std::max(a[0], b[0]));
          const std::uint64_t bottom = cell(std::min(a[1], b[1]));
          const std::uint64_t top = cell(std::max(a[1], b[1]));
          if ((right - left + 1) * (top - bottom + 1) > most_cells_an_edge) {
            crossing[links[i].arc] = 1;
            continue;
          }
          for (std::uint64_t y = bottom; y <= top; ++y) {
            for (std::uint64_t x = left; x <= right; ++x) run.push_back({y * (cell(1) + 1) + x, i});
          }
        }
        return run;
      });
  Buffer<Placed> placed;
  append_runs(loops, placed, std::move(runs));
  sort_by_key(loops, placed, [](const Placed& one) { return one.cell; });
  return placed;
}

void compare_within_cell(const Network& network, std::span<const Link> links,
                         std::span<const Placed> cell, Buffer<std::uint8_t>& crossing) {
  const auto mark = [&](const Placed& placed) {
    std::atomic_ref(crossing[links[placed.link].arc]).store(1, std::memory_order_relaxed);
  };
  if (cell.size() > most_edges_a_cell) {
    std::ranges::for_each(cell, mark);
    return;
  }
  for (auto one = cell.begin(); one != cell.end(); ++one) {
    for (auto other = one + 1; other != cell.end(); ++other) {
      if (!cross(network, links[one->link], links[other->link])) continue;
      mark(*one);
      mark(*other);
    }
  }
}

/// Copies a mark from an edge's upward arc to its downward one.
void mark_both_arcs(const Network& network, const Link& link, Buffer<std::uint8_t>& crossing) {
  if (crossing[link.arc] == 0) return;
  const auto around = network.neighbours(link.v);
  crossing[network.first[link.v] +
           (std::lower_bound(around.begin(), around.end(), link.u) - around.begin())] = 1;
}

}  // namespace

Buffer<std::uint8_t> crossing_arcs(const Network& network, Executor& executor) {
  const Charge charge(executor.memory(), 72 * network.head.size(), "finding crossings");
  auto crossing =
      tabulate(executor, network.head.size(), [](auto /*arc*/) { return std::uint8_t{0}; });
  const Buffer<Link> links = links_of(network, executor);
  const Buffer<Placed> placed = place(network, links, crossing, executor);
  // Each range takes the cells that start in it.
  for_ranges(executor, placed.size(), pass_grain / 4, [&](std::size_t begin, std::size_t last) {
    for (; begin < last; ++begin) {
      if (begin > 0 && placed[begin].cell == placed[begin - 1].cell) continue;
      std::size_t end = begin;
      while (end < placed.size() && placed[end].cell == placed[begin].cell) ++end;
      compare_within_cell(network, links, std::span(placed).subspan(begin, end - begin), crossing);
    }
  });
  for_all(executor, links.size(),
          [&](std::size_t i) { mark_both_arcs(network, links[i], crossing); });
  return crossing;
}

}  // namespace keyportal::stages
