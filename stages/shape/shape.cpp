// The symbolic factorisation of nested dissection: a node's boundary is what its children's
// boundaries and its separator's neighbours leave outside it.
#include "stages/shape/shape.hpp"

#include <algorithm>
#include <keyportal/errors.hpp>

#include "stages/support/pool.hpp"

namespace keyportal::stages {
namespace {

/// For each node, the positions of its boundary, rising.
class Boundaries {
 public:
  Boundaries(const Network& network, const Subdivision& subdivision, Executor& executor)
      : network_(network),
        subdivision_(subdivision),
        position_(network.size()),
        of_node_(subdivision.nodes.size()),
        arc_count_(subdivision.nodes.size()),
        pool_(executor.memory(), "the boundaries of the subdivision") {
    for_ranges(executor, network.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) position_[subdivision.order[i]] = i;
    });
    PoolWriter writer(pool_);
    find(0, writer, executor);
  }

  [[nodiscard]] std::span<const std::uint32_t> of(std::uint32_t node) const {
    return of_node_[node];
  }
  [[nodiscard]] std::uint32_t arc_count(std::uint32_t node) const { return arc_count_[node]; }

  /// Calls visit(row, arc, position of its head) for the arcs from the separator to the front.
  template <class Visit>
  void visit_arcs(const Node& node, const Visit& visit) const {
    for (std::uint32_t row = 0; row < node.separator_size(); ++row) {
      const std::uint32_t v = subdivision_.order[node.begin + row];
      for (std::uint32_t arc = network_.first[v]; arc < network_.first[v + 1]; ++arc) {
        const std::uint32_t to = position_[network_.head[arc]];
        if (to < node.separator_end) visit(row, arc, to);
      }
    }
  }

 private:
  void find(std::uint32_t index, PoolWriter& writer, Executor& executor) {
    const Node& node = subdivision_.nodes[index];
    std::array<std::span<const std::uint32_t>, 2> below;
    for_children(subdivision_, node, executor, [&](auto which, auto child, Executor& inner) {
      with_writer(node, writer, [&](PoolWriter& own) { find(child, own, inner); });
      const auto all = of_node_[child];
      below[which] = {all.begin(), std::lower_bound(all.begin(), all.end(), node.begin)};
    });
    std::size_t most = below[0].size() + below[1].size();
    for (std::uint32_t i = node.begin; i < node.separator_end; ++i) {
      most += network_.degree(subdivision_.order[i]);
    }
    auto* const begin = reinterpret_cast<std::uint32_t*>(writer.reserve(4 * most));
    auto* const known =
        std::set_union(below[0].begin(), below[0].end(), below[1].begin(), below[1].end(), begin);
    auto* end = known;
    std::uint32_t arcs = 0;
    visit_arcs(node, [&](auto /*row*/, auto /*arc*/, std::uint32_t to) {
      ++arcs;
      if (to < node.begin && !std::binary_search(begin, known, to)) *end++ = to;
    });
    if (end != known) {
      std::sort(begin, end);
      end = std::unique(begin, end);
    }
    writer.keep(4 * (end - begin));
    of_node_[index] = {begin, end};
    arc_count_[index] = arcs;
  }

  const Network& network_;
  const Subdivision& subdivision_;
  Buffer<std::uint32_t> position_;
  std::vector<std::span<const std::uint32_t>> of_node_;
  Buffer<std::uint32_t> arc_count_;
  Pool pool_;
};

/// Numbers the places and arcs of all fronts.
std::vector<Front> size_fronts(const Subdivision& subdivision, const Boundaries& boundaries) {
  std::vector<Front> fronts(subdivision.nodes.size() + 1);
  for (std::uint32_t i = 0; i < subdivision.nodes.size(); ++i) {
    Front& front = fronts[i];
    front.first_with_row = front.boundary_size = boundaries.of(i).size();
    front.size = front.boundary_size + subdivision.nodes[i].separator_size();
    if (front.separator_size() * padded(front.size) > UINT32_MAX) {
      throw MemoryLimitError("the graph has no small separators: one has over 2^32 shortcuts");
    }
    fronts[i + 1].first_place = front.first_place + front.boundary_size;
    fronts[i + 1].first_arc = front.first_arc + boundaries.arc_count(i);
  }
  return fronts;
}

void map_to_parent(const Boundaries& boundaries, std::uint32_t index, Shape& shape) {
  const std::uint32_t parent = shape.node(index).parent;
  if (parent == none) return;
  const std::span<const std::uint32_t> outer = boundaries.of(parent);
  const std::uint32_t begin = shape.node(parent).begin;
  std::uint32_t* place = shape.in_parent.data() + shape.fronts[index].first_place;
  std::uint32_t next = 0;
  for (const std::uint32_t position : boundaries.of(index)) {
    while (position < begin && outer[next] != position) ++next;
    *place++ = position < begin ? next : outer.size() + position - begin;
  }
}

void map_arcs(const Network& network, const Boundaries& boundaries, std::uint32_t index,
              Shape& shape) {
  const Node& node = shape.node(index);
  const std::span<const std::uint32_t> boundary = boundaries.of(index);
  const std::uint32_t stride = padded(shape.fronts[index].size);
  FrontArc* out = shape.arcs.data() + shape.fronts[index].first_arc;
  boundaries.visit_arcs(node, [&](std::uint32_t row, std::uint32_t arc, std::uint32_t to) {
    const std::uint32_t place =
        to >= node.begin
            ? boundary.size() + to - node.begin
            : std::lower_bound(boundary.begin(), boundary.end(), to) - boundary.begin();
    *out++ = {network.edge.empty() ? arc : network.edge[arc], row * stride + place};
  });
}

/// `above` holds, for each place of the parent's front, the node on whose separator it lies.
void cap_separators(std::uint32_t index, std::span<const std::uint32_t> above, Shape& shape,
                    Executor& executor) {
  Front& front = shape.fronts[index];
  Workspace workspace(executor.scratch());
  const std::span<std::uint32_t> owner = workspace.take<std::uint32_t>(front.size);
  const auto places = shape.places_in_parent(index);
  std::fill(std::transform(places.begin(), places.end(), owner.begin(),
                           [&](std::uint32_t place) { return above[place]; }),
            owner.end(), index);
  const std::span<std::uint32_t> owners = workspace.take<std::uint32_t>(front.size);
  auto end = std::unique_copy(owner.begin(), owner.end(), owners.begin());
  if (end - owners.begin() > index::most_front_separators) {
    front.first_with_row = 0;
    std::fill(owner.begin(), owner.end(), index);
    owners[0] = index;
    end = owners.begin() + 1;
  }
  shape.owners[index].fill(none);
  std::copy(owners.begin(), end, shape.owners[index].begin());
  for_children(shape.subdivision, shape.node(index), executor,
               [&](auto /*which*/, auto child, Executor& inner) {
                 cap_separators(child, owner, shape, inner);
               });
}

void number_rows(std::vector<Front>& fronts) {
  for (std::size_t i = 0; i + 1 < fronts.size(); ++i) {
    const Front& front = fronts[i];
    fronts[i + 1].first_row = front.first_row + front.row_count();
    fronts[i + 1].first_lane = front.first_lane + front.row_count() * padded(front.size);
  }
}

void find_fronts(const Network& network, FrontSeparators front_separators, Shape& shape,
                 Executor& executor) {
  const std::size_t nodes = shape.subdivision.nodes.size();
  const Boundaries boundaries(network, shape.subdivision, executor);
  shape.fronts = size_fronts(shape.subdivision, boundaries);
  const Front& end = shape.fronts.back();
  shape.charge = {executor.memory(),
                  shape.subdivision.bytes() + (sizeof(Front) + sizeof(FrontOwners)) * nodes +
                      4 * end.first_place + sizeof(FrontArc) * end.first_arc,
                  "the shape of the graph"};
  shape.in_parent.resize(end.first_place);
  shape.arcs.resize(end.first_arc);
  for_nodes(shape.subdivision, executor, [&](std::uint32_t index) {
    map_to_parent(boundaries, index, shape);
    map_arcs(network, boundaries, index, shape);
  });
  if (front_separators == FrontSeparators::capped) {
    shape.owners.resize(nodes);
    cap_separators(0, {}, shape, executor);
  }
  number_rows(shape.fronts);
}

}  // namespace

Shape make_shape(const Network& network, Subdivision subdivision, FrontSeparators front_separators,
                 Executor& executor) {
  Shape shape;
  shape.subdivision = std::move(subdivision);
  for_items(executor, network.size() > pass_grain, 2, [&](std::size_t half, Executor& inner) {
    if (half == 0) find_fronts(network, front_separators, shape, inner);
    if (half == 1) shape.node_map = map_nodes(shape.subdivision, inner);
  });
  return shape;
}

Shape junction_shape(JunctionNetwork junctions, Subdivision subdivision, Executor& executor) {
  Shape shape =
      make_shape(junctions.network, std::move(subdivision), FrontSeparators::any_number, executor);
  shape.twigs = std::move(junctions.twigs);
  return shape;
}

}  // namespace keyportal::stages
