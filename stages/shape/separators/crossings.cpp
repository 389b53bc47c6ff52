// Edges go into the cells of a grid that their bounding boxes meet, and only edges in one cell are
// compared. Rows of cells are independent tasks.
#include "stages/shape/separators/crossings.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "stages/support/loops.hpp"

namespace keyportal::stages {
namespace {

constexpr std::uint64_t most_cells_an_edge = 256;
constexpr std::size_t most_edges_a_cell = 512;
constexpr std::uint32_t strips = 256;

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

std::vector<Link> links_of(const Network& network) {
  std::vector<Link> links;
  links.reserve(network.head.size() / 2);
  for (std::uint32_t v = 0; v < network.size(); ++v) {
    for (std::uint32_t arc = network.first[v]; arc < network.first[v + 1]; ++arc) {
      if (v < network.head[arc]) links.push_back({v, network.head[arc], arc});
    }
  }
  return links;
}

/// Cells are about twice as wide as an edge.
double cells_per_unit(const Network& network, std::span<const Link> links) {
  double total = 0;
  for (const Link& link : links) {
    const Point& a = network.points[link.u];
    const Point& b = network.points[link.v];
    total += std::max(std::abs(a[0] - b[0]), std::abs(a[1] - b[1]));
  }
  return 1 / std::max(2 * total / links.size(), 1e-7);
}

std::vector<std::vector<Placed>> place(const Network& network, std::span<const Link> links,
                                       Buffer<std::uint8_t>& crossing) {
  const double scale = cells_per_unit(network, links);
  std::vector<std::vector<Placed>> placed(strips);
  for (std::uint32_t i = 0; i < links.size(); ++i) {
    const Point& a = network.points[links[i].u];
    const Point& b = network.points[links[i].v];
    const auto cell = [&](float value) { return static_cast<std::uint64_t>(value * scale); };
    const std::uint64_t left = cell(std::min(a[0], b[0]));
    const std::uint64_t right = cell(std::max(a[0], b[0]));
    const std::uint64_t bottom = cell(std::min(a[1], b[1]));
    const std::uint64_t top = cell(std::max(a[1], b[1]));
    if ((right - left + 1) * (top - bottom + 1) > most_cells_an_edge) {
      crossing[links[i].arc] = 1;
      continue;
    }
    for (std::uint64_t y = bottom; y <= top; ++y) {
      for (std::uint64_t x = left; x <= right; ++x) placed[y % strips].push_back({y << 32 | x, i});
    }
  }
  return placed;
}

void compare_within_cells(const Network& network, std::span<const Link> links,
                          std::vector<Placed>& strip, Buffer<std::uint8_t>& crossing) {
  const auto mark = [&](const Placed& placed) {
    std::atomic_ref(crossing[links[placed.link].arc]).store(1, std::memory_order_relaxed);
  };
  std::sort(strip.begin(), strip.end(), [](auto& a, auto& b) { return a.cell < b.cell; });
  for (auto begin = strip.begin(); begin != strip.end();) {
    const auto end =
        std::find_if(begin, strip.end(), [&](auto& p) { return p.cell != begin->cell; });
    if (static_cast<std::size_t>(end - begin) > most_edges_a_cell) {
      std::for_each(begin, end, mark);
      begin = end;
    }
    for (; begin != end; ++begin) {
      for (auto other = begin + 1; other != end; ++other) {
        if (!cross(network, links[begin->link], links[other->link])) continue;
        mark(*begin);
        mark(*other);
      }
    }
  }
}

/// Copies each mark from an edge's upward arc to its downward one.
void mark_both_arcs(const Network& network, std::span<const Link> links,
                    Buffer<std::uint8_t>& crossing) {
  for (const Link& link : links) {
    if (crossing[link.arc] == 0) continue;
    const auto around = network.neighbours(link.v);
    crossing[network.first[link.v] +
             (std::lower_bound(around.begin(), around.end(), link.u) - around.begin())] = 1;
  }
}

}  // namespace

Buffer<std::uint8_t> crossing_arcs(const Network& network, Executor& executor) {
  const Charge charge(executor.memory(), 40 * network.head.size(), "finding crossings");
  Buffer<std::uint8_t> crossing(network.head.size(), 0);
  const std::vector<Link> links = links_of(network);
  std::vector<std::vector<Placed>> placed = place(network, links, crossing);
  for_items(executor, links.size() > pass_grain, strips, [&](std::size_t strip, Executor& inner) {
    inner.advance(0);
    compare_within_cells(network, links, placed[strip], crossing);
  });
  mark_both_arcs(network, links, crossing);
  return crossing;
}

}  // namespace keyportal::stages
