#include "stages/subdivide/subdivide.hpp"

#include <algorithm>
#include <numeric>

#include "stages/embed/embed.hpp"
#include "stages/network/partition.hpp"
#include "stages/subdivide/path_separator.hpp"
#include "stages/subdivide/small_cut.hpp"

namespace keyportal::stages {
namespace {

/// A leaf has one centre at most, and a table of centres wants thousands,
/// so a graph of 4,096 to 65,535 vertices takes leaves of 8 to 15.
std::uint32_t leaf_vertices(std::uint32_t vertices) {
  return vertices < 4096 ? most_leaf_vertices : std::clamp(vertices / 4096, 8U, most_leaf_vertices);
}

/// A vertex needs a few portals on a shortest path however long it is, but most of a small cut.
/// So a path is taken unless it has this many times the vertices.
constexpr double path_allowance = 3;

struct Piece {
  const Network& network;
  /// Its vertices' numbers in the whole network.
  std::span<const std::uint32_t> vertices;
};

class Subdivider {
 public:
  /// A cut of more than `longest_cut` vertices is weighed against shortest paths.
  Subdivider(std::uint32_t longest_cut, Buffer<std::uint32_t>& order)
      : longest_cut_(longest_cut), order_(order) {}

  /// Appends the node and all below it to `nodes`.
  void split(const Piece& piece, index::NodeKey key, std::uint32_t begin, std::vector<Node>& nodes,
             Executor& executor) const {
    const std::uint32_t size = piece.vertices.size();
    enter_node(executor, "subdivide", size, index::level_of(key));
    const Charge charge = working_memory(piece.network, executor);
    const Partition sides = partition(piece.network, executor);
    const std::uint32_t separator_end = begin + sides.members(separator).size();
    for (const std::uint32_t v : sides.members(separator)) {
      order_[begin + sides.local(v)] = piece.vertices[v];
    }
    nodes.push_back({key, begin, separator_end, begin + size});
    executor.advance(separator_end - begin);

    const bool fork = size > 2 * vertices_worth_a_task;
    std::vector<Node> on_the_right;
    for_items(executor, fork, 2, [&](std::size_t side, Executor& inner) {
      const std::uint32_t start = separator_end + (side == right ? sides.members(left).size() : 0);
      descend(piece, sides, side, index::child_key(key, side == right), start,
              fork && side == right ? on_the_right : nodes, inner);
    });
    nodes.insert(nodes.end(), on_the_right.begin(), on_the_right.end());
  }

  void add_leaf(std::span<const std::uint32_t> vertices, index::NodeKey key, std::uint32_t begin,
                std::vector<Node>& nodes, Executor& executor) const {
    std::copy(vertices.begin(), vertices.end(), order_.begin() + begin);
    const std::uint32_t end = begin + vertices.size();
    nodes.push_back({key, begin, end, end});
    executor.advance(vertices.size());
  }

 private:
  void descend(const Piece& piece, const Partition& sides, std::uint32_t side, index::NodeKey key,
               std::uint32_t begin, std::vector<Node>& nodes, Executor& executor) const {
    const auto members = sides.members(side);
    if (members.empty()) return;
    Buffer<std::uint32_t> vertices(members.size());
    for (std::size_t i = 0; i < members.size(); ++i) vertices[i] = piece.vertices[members[i]];
    if (members.size() <= leaf_vertices(order_.size()) ||
        index::level_of(key) == index::max_level) {
      add_leaf(vertices, key, begin, nodes, executor);
      return;
    }
    const Keep keep = longest_cut_ == none ? Keep::skeleton : Keep::everything;
    split({induced(piece.network, sides, side, keep, executor), vertices}, key, begin, nodes,
          executor);
  }

  [[nodiscard]] Partition partition(const Network& piece, Executor& executor) const {
    const Charge charge = searching_memory(piece, executor);
    Cut cut = small_cut(piece, executor);
    if (piece.embedded() && cut.count[separator] > longest_cut_) {
      const auto along_paths = [&](const Network& connected) {
        return path_separator(connected, executor);
      };
      Cut paths = cut_by_components(piece, along_paths, executor);
      if (paths.balanced() && paths.cost() <= path_allowance * cut.cost()) cut = std::move(paths);
    }
    return {Buffer<std::uint32_t>(cut.side.begin(), cut.side.end()), 3};
  }

  static Charge working_memory(const Network& piece, Executor& executor) {
    if (piece.size() <= vertices_worth_a_task) return {};
    return {executor.memory(), piece.bytes() + 16 * std::uint64_t{piece.size()}, "subdividing"};
  }

  static Charge searching_memory(const Network& piece, Executor& executor) {
    if (piece.size() <= vertices_worth_a_task) return {};
    return {executor.memory(), 160 * std::uint64_t{piece.size()}, "finding a separator"};
  }

  std::uint32_t longest_cut_;
  Buffer<std::uint32_t>& order_;
};

Subdivision split_all(const Network& network, std::uint32_t longest_cut, Executor& executor) {
  Subdivision subdivision{Buffer<std::uint32_t>(network.size()), {}};
  Buffer<std::uint32_t> vertices(network.size());
  std::iota(vertices.begin(), vertices.end(), 0);
  const Subdivider subdivider(longest_cut, subdivision.order);
  if (network.size() <= leaf_vertices(network.size())) {
    subdivider.add_leaf(vertices, index::root_key, 0, subdivision.nodes, executor);
  } else {
    subdivider.split({network, vertices}, index::root_key, 0, subdivision.nodes, executor);
  }
  link_nodes(subdivision.nodes);
  return subdivision;
}

}  // namespace

Subdivision subdivide(const Network& network, Separators separators, Executor& executor) {
  return split_all(network, separators == Separators::small_cuts ? none : 2, executor);
}

Subdivision subdivide_for_portals(const Network& network, double epsilon, Executor& executor) {
  Subdivision cuts = split_all(network, none, executor);
  // About what a shortest path across a cluster takes: 30 times the scale's lower limit, with a
  // portal every eps / 2 of that.
  const double longest_cut = 64 / std::min(epsilon, 4.0);
  const auto too_long = [&](const Node& node) { return node.separator_size() > longest_cut; };
  if (epsilon == 0 || std::none_of(cuts.nodes.begin(), cuts.nodes.end(), too_long)) return cuts;
  const Partition all(Buffer<std::uint32_t>(network.size(), 0), 1);
  const Charge charge(executor.memory(), network.bytes(), "the embedding");
  const Network embedded = embed(induced(network, all, 0, Keep::everything, executor), executor);
  return embedded.embedded() ? split_all(embedded, longest_cut, executor) : cuts;
}

}  // namespace keyportal::stages
