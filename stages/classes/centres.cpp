// A path from a centre to a vertex climbs the subdivision from front to front, and then descends
// it. So one pass up and one pass down find each vertex's nearest centre, with no search.
#include "stages/classes/centres.hpp"

#include <algorithm>

namespace keyportal::stages {
namespace {

constexpr NearestCentre no_centre{index::infinity, 0};

/// The largest nodes of at most `size` vertices, and the leaves above that size, in preorder.
std::vector<std::uint32_t> cells_of(const Subdivision& subdivision, double size) {
  std::vector<std::uint32_t> cells;
  std::vector<std::uint32_t> open{0};
  while (!open.empty()) {
    const std::uint32_t index = open.back();
    open.pop_back();
    const Node& node = subdivision.nodes[index];
    if (node.size() <= size || node.leaf()) {
      cells.push_back(index);
      continue;
    }
    for (const std::size_t which : {1, 0}) {
      if (node.children[which] != none) open.push_back(node.children[which]);
    }
  }
  return cells;
}

/// The separator vertex with the least sum of squared distances to the front.
template <class Lane>
std::uint32_t middle_of(const Front& front) {
  std::pair<double, std::uint32_t> best{index::infinity, front.boundary_size()};
  const std::uint32_t stride = front.size / 32 + 1;
  for (std::uint32_t v = front.boundary_size(); v < front.size; ++v) {
    double sum = 0;
    for (std::uint32_t w = 0; w < front.size; w += stride) {
      const double distance = std::min<double>(front.from<Lane>(v)[w], 4 * front.spread);
      sum += distance * distance;
    }
    best = std::min(best, {sum, v});
  }
  return best.second;
}

template <class Lane>
class Passes {
 public:
  Passes(const Subdivision& subdivision, const Fronts& fronts, const Centres& centres,
         Buffer<NearestCentre>& nearest)
      : subdivision_(subdivision), fronts_(fronts), centres_(centres), nearest_(nearest) {}

  /// For each vertex of the front, a centre in the node at least as near as any by a path inside.
  std::vector<NearestCentre> up(std::uint32_t index, Executor& executor) const {
    const Node& node = subdivision_.nodes[index];
    const Front& front = fronts_.of_node[index];
    std::array<std::vector<NearestCentre>, 2> below;
    for_children(node, executor, [&](std::size_t which, std::uint32_t child, Executor& inner) {
      if (!centres_.of_node[child].empty()) below[which] = up(child, inner);
    });
    std::vector<NearestCentre> found(front.size, no_centre);
    const Centres::Range& range = centres_.of_node[index];
    if (range.own != none) found[range.own] = {0, range.first};
    for (const std::size_t which : {0, 1}) {
      if (below[which].empty()) continue;
      const auto place = fronts_.of_node[node.children[which]].in_parent;
      for (std::size_t i = 0; i < place.size(); ++i) improve(found[place[i]], below[which][i], 0);
    }
    const std::vector<NearestCentre> arriving = found;
    for (std::uint32_t v = front.boundary_size(); v < front.size; ++v) {
      if (arriving[v].distance == index::infinity) continue;
      const Lane* from = front.from<Lane>(v);
      for (std::uint32_t w = 0; w < front.size; ++w) improve(found[w], arriving[v], from[w]);
    }
    std::copy(found.begin() + front.boundary_size(), found.end(), nearest_.begin() + node.begin);
    return found;
  }

  void down(std::uint32_t index, std::span<const NearestCentre> above, Executor& executor) const {
    const Node& node = subdivision_.nodes[index];
    const Front& front = fronts_.of_node[index];
    Buffer<NearestCentre> found(front.size);
    for (std::size_t i = 0; i < front.boundary_size(); ++i) found[i] = above[front.in_parent[i]];
    for (std::uint32_t i = 0; i < node.separator_size(); ++i) {
      NearestCentre best = centres_.of_node[index].empty() ? no_centre : nearest_[node.begin + i];
      const Lane* from = front.separator<Lane>()[i];
      for (std::size_t w = 0; w < front.boundary_size(); ++w) improve(best, found[w], from[w]);
      nearest_[node.begin + i] = found[front.boundary_size() + i] = best;
    }
    executor.advance(0);
    for_children(node, executor, [&](std::size_t /*which*/, std::uint32_t child, Executor& inner) {
      down(child, found, inner);
    });
  }

 private:
  static void improve(NearestCentre& best, const NearestCentre& other, double further) {
    const double distance = other.distance + further;
    best.centre = distance < best.distance ? other.centre : best.centre;
    best.distance = std::min(best.distance, distance);
  }

  const Subdivision& subdivision_;
  const Fronts& fronts_;
  const Centres& centres_;
  Buffer<NearestCentre>& nearest_;
};

}  // namespace

Centres choose_centres(const Subdivision& subdivision, const Fronts& fronts, std::uint32_t most,
                       Executor& executor) {
  const std::vector<Node>& nodes = subdivision.nodes;
  // Bisects for the smallest cells that are few enough.
  double too_small = 0.5 * nodes[0].size() / most;
  double size = 4 * too_small + 1;
  while (cells_of(subdivision, size).size() > most) size *= 2;
  for (int step = 0; step < 5; ++step) {
    const double middle = (too_small + size) / 2;
    (cells_of(subdivision, middle).size() > most ? too_small : size) = middle;
  }
  Centres centres{std::vector<Centres::Range>(nodes.size())};
  std::vector<std::uint32_t> cells = cells_of(subdivision, size);
  for_ranges(executor, cells.size(), 512, [&](std::size_t begin, std::size_t end) {
    for (std::uint32_t& index : std::span(cells).subspan(begin, end - begin)) {
      // The node after one with an empty separator is its first child.
      while (nodes[index].separator_size() == 0) ++index;
      centres.of_node[index].own = with_lane(fronts.precision, [&]<class Lane>(Lane) {
        return middle_of<Lane>(fronts.of_node[index]);
      });
    }
  });
  std::uint32_t count = 0;
  for (std::uint32_t index : cells) {
    for (; index != none; index = nodes[index].parent) {
      Centres::Range& range = centres.of_node[index];
      if (range.empty()) range.first = count;
      range.end = count + 1;
    }
    ++count;
  }
  return centres;
}

Buffer<NearestCentre> nearest_centres(const Subdivision& subdivision, const Fronts& fronts,
                                      const Centres& centres, Executor& executor) {
  Buffer<NearestCentre> nearest(subdivision.order.size());
  with_lane(fronts.precision, [&]<class Lane>(Lane) {
    const Passes<Lane> passes(subdivision, fronts, centres, nearest);
    passes.up(0, executor);
    passes.down(0, {}, executor);
  });
  return nearest;
}

}  // namespace keyportal::stages
