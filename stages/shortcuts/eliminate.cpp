// Multifrontal Gaussian elimination over (min, +), as in Lipton, Rose and Tarjan's nested
// dissection. A node gathers its separator's edges and what its children know of their boundaries,
// closes the separator's rows, and hands up the distances among its own boundary through it.
#include "stages/shortcuts/eliminate.hpp"

#include <algorithm>
#include <numeric>

#include "stages/lanes/min_plus.hpp"

namespace keyportal::stages {
namespace {

/// The deepest nesting of sums. Reading a length adds one. On the way up a node adds one for each
/// pivot, for each panel of 32 pivots, and for its boundary. Later it adds two for its shortcuts,
/// and at most two for a sweep or a pass to or from the centres; joining two such results adds one.
std::uint64_t sum_depth(const Subdivision& subdivision) {
  std::array<std::uint64_t, index::max_level + 2> down_to{1};
  std::uint64_t deepest = 1;
  for (const Node& node : subdivision.nodes) {
    down_to[node.level() + 1] = down_to[node.level()] + node.separator_size() * 33ULL / 32 + 2;
    deepest = std::max(deepest, down_to[node.level() + 1]);
  }
  return deepest + 4 * (index::max_level + 1) + 1;
}

/// What a node tells its parent.
template <class Lane>
struct Update {
  /// Positions, rising.
  std::vector<std::uint32_t> boundary;
  Matrix<Lane> through;
};

template <class Lane>
class Elimination {
 public:
  Elimination(const Network& network, const Subdivision& subdivision, Fronts& fronts,
              Executor& executor)
      : network_(network), subdivision_(subdivision), fronts_(fronts), position_(network.size()) {
    for_ranges(executor, network.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) position_[subdivision.order[i]] = i;
    });
  }

  Update<Lane> run(std::uint32_t index, Executor& executor) const {
    const Node& node = subdivision_.nodes[index];
    enter_node(executor, "eliminate", node.size(), node.level());
    std::array<Update<Lane>, 2> below;
    for_children(node, executor, [&](std::size_t which, std::uint32_t child, Executor& inner) {
      below[which] = run(child, inner);
    });
    Update<Lane> update{boundary_of(node, below), {}};
    const std::uint32_t boundary = update.boundary.size();
    Front& front = fronts_.of_node[index];
    allocate(front, boundary, node.separator_size());
    update.through = Matrix<Lane>(boundary, boundary, executor);
    const Rows<Lane> rows = front.separator<Lane>();
    fill_unreached(rows, node.separator_size(), executor);
    fill_unreached(update.through, boundary, executor);
    add_edges(node, update.boundary, rows);
    for (const std::size_t which : {0, 1}) {
      if (node.children[which] != none)
        add_child(node, which, below[which], rows, update, executor);
      below[which] = {};
    }
    close_rows(rows, node.separator_size(), boundary, executor);
    min_plus<Lane>({update.through, Scalars<Lane>::transposed(rows), rows, boundary,
                    node.separator_size(), padded(boundary)},
                   executor);
    executor.advance(node.separator_size());
    return update;
  }

 private:
  std::vector<std::uint32_t> boundary_of(const Node& node,
                                         const std::array<Update<Lane>, 2>& below) const {
    const auto& [left, right] = below;
    std::vector<std::uint32_t> boundary;
    boundary.reserve(left.boundary.size() + right.boundary.size() + 2 * node.separator_size() + 8);
    std::set_union(left.boundary.begin(), left.boundary.end(), right.boundary.begin(),
                   right.boundary.end(), std::back_inserter(boundary));
    boundary.erase(std::lower_bound(boundary.begin(), boundary.end(), node.begin), boundary.end());
    const std::size_t known = boundary.size();
    for (std::uint32_t i = node.begin; i < node.separator_end; ++i) {
      for (const std::uint32_t w : network_.neighbours(subdivision_.order[i])) {
        if (position_[w] < node.begin &&
            !std::binary_search(boundary.begin(), boundary.begin() + known, position_[w])) {
          boundary.push_back(position_[w]);
        }
      }
    }
    if (boundary.size() == known) return boundary;
    std::sort(boundary.begin(), boundary.end());
    boundary.erase(std::unique(boundary.begin(), boundary.end()), boundary.end());
    return boundary;
  }

  void allocate(Front& front, std::uint32_t boundary, std::uint32_t separator) const {
    front.size = boundary + separator;
    const std::size_t row_bytes = separator * padded(front.size) * sizeof(Lane);
    std::byte* memory = fronts_.pool->allocate<std::byte>(row_bytes + 4 * front.size, 64).data();
    auto* places = reinterpret_cast<std::uint32_t*>(memory + row_bytes);
    front.separator_rows = memory;
    front.in_parent = {places, boundary};
    front.path = {places + boundary, separator};
    std::iota(front.path.begin(), front.path.end(), boundary);
  }

  void add_edges(const Node& node, std::span<const std::uint32_t> boundary, Rows<Lane> rows) const {
    for (std::uint32_t i = 0; i < node.separator_size(); ++i) {
      const std::uint32_t v = subdivision_.order[node.begin + i];
      rows[i][boundary.size() + i] = 0;
      for (std::uint32_t arc = network_.first[v]; arc < network_.first[v + 1]; ++arc) {
        const std::uint32_t to = position_[network_.head[arc]];
        if (to >= node.separator_end) continue;
        const std::size_t place =
            to >= node.begin
                ? boundary.size() + to - node.begin
                : std::lower_bound(boundary.begin(), boundary.end(), to) - boundary.begin();
        rows[i][place] = network_.length[arc];
      }
    }
  }

  void add_child(const Node& node, std::size_t which, const Update<Lane>& child, Rows<Lane> rows,
                 const Update<Lane>& update, Executor& executor) const {
    const std::span<std::uint32_t> place = fronts_.of_node[node.children[which]].in_parent;
    const std::uint32_t boundary = update.boundary.size();
    std::size_t outer = 0;
    for (std::uint32_t i = 0, next = 0; i < place.size(); ++i) {
      if (child.boundary[i] >= node.begin) {
        place[i] = boundary + child.boundary[i] - node.begin;
        continue;
      }
      while (update.boundary[next] != child.boundary[i]) ++next;
      place[i] = next;
      ++outer;
    }
    for_ranges(executor, place.size(), rows_a_task(place.size()), [&](auto begin, auto end) {
      for (std::size_t i = begin; i < end; ++i) {
        Lane* to = i < outer ? update.through[place[i]] : rows[place[i] - boundary];
        const Lane* from = child.through[i];
        const std::size_t columns = i < outer ? outer : place.size();
        for (std::size_t j = 0; j < columns; ++j) to[place[j]] = std::min(to[place[j]], from[j]);
      }
    });
  }

  const Network& network_;
  const Subdivision& subdivision_;
  Fronts& fronts_;
  Buffer<std::uint32_t> position_;
};

}  // namespace

Fronts eliminate(const Network& network, const Subdivision& subdivision, double epsilon,
                 Executor& executor) {
  Fronts fronts;
  fronts.lengths = length_range(network, executor);
  fronts.precision =
      choose_precision(epsilon, sum_depth(subdivision), fronts.lengths, network.size());
  fronts.of_node.resize(subdivision.nodes.size());
  fronts.pool = std::make_unique<Pool>(executor.memory(), "the shortcuts", "a higher memory limit");
  with_lane(fronts.precision, [&]<class Lane>(Lane) {
    Elimination<Lane>(network, subdivision, fronts, executor).run(0, executor);
  });
  return fronts;
}

}  // namespace keyportal::stages
