#include "stages/shape/subdivide.hpp"

#include <algorithm>
#include <numeric>

#include "stages/shape/node_list.hpp"
#include "stages/shape/separators/coarse_cut.hpp"
#include "stages/shape/separators/embed.hpp"
#include "stages/shape/separators/path_separator.hpp"
#include "stages/shape/separators/small_cut.hpp"
#include "stages/support/partition.hpp"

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

/// A larger piece is cut among its clumps. At this size that is as quick, and its cuts as small.
constexpr std::uint32_t most_vertices_cut_directly = 4096;

/// Where a piece goes: its node, its first position, and the list that it appends its nodes to.
struct Place {
  index::NodeKey key;
  std::uint32_t begin;
  NodeList& nodes;
};

class Subdivider {
 public:
  /// A cut of more than `longest_cut` vertices is weighed against shortest paths.
  Subdivider(std::uint32_t longest_cut, Buffer<std::uint32_t>& order)
      : longest_cut_(longest_cut), order_(order) {}

  [[nodiscard]] bool is_leaf(std::size_t size, const Place& place) const {
    return size <= leaf_vertices(order_.size()) || index::level_of(place.key) == index::max_level;
  }

  void add_leaf(std::span<const std::uint32_t> vertices, const Place& place,
                Executor& executor) const {
    std::copy(vertices.begin(), vertices.end(), order_.begin() + place.begin);
    add_node({0, 0, static_cast<std::uint32_t>(vertices.size())}, place, executor,
             [](auto&&...) {});
  }

  void split(const Piece& piece, const Place& place, Executor& executor) const {
    const Network& network = piece.network;
    enter_node(executor, "subdivide", network.size(), index::level_of(place.key));
    // With coordinates, a mesh has straight cuts, which are the shortest and take the fewest
    // portals.
    if (network.size() <= most_vertices_cut_directly || longest_cut_ != none ||
        !(network.points.empty() || like_roads(network)) || has_hubs(network)) {
      return split_directly(piece, place, executor);
    }
    CoarseNetwork coarse = coarsen(network, executor);
    split_coarse(std::move(coarse.whole), coarse.clumps, piece.vertices, place, executor);
  }

 private:
  /// The separator is at the place's first positions. Calls below(side, place, executor) for each
  /// side that is not empty.
  template <class Below>
  void add_node(const std::array<std::uint32_t, 3>& count, const Place& place, Executor& executor,
                const Below& below) const {
    const std::uint32_t separator_end = place.begin + count[separator];
    const std::uint32_t end = separator_end + count[left] + count[right];
    std::sort(order_.begin() + place.begin, order_.begin() + separator_end);
    place.nodes.add({place.key, place.begin, separator_end, end});
    executor.advance(count[separator]);
    // Cutting takes ten times as long as other passes.
    const bool fork = end - place.begin > vertices_worth_a_task / 2;
    place.nodes.for_sides(executor, fork, [&](std::size_t side, NodeList& list, Executor& inner) {
      if (count[side] == 0) return;
      below(side,
            Place{index::child_key(place.key, side == right),
                  separator_end + (side == right ? count[left] : 0), list},
            inner);
    });
  }

  void split_directly(const Piece& piece, const Place& place, Executor& executor) const {
    const Charge charge = working_memory(piece.network, executor);
    const Partition sides = partition(piece.network, executor);
    std::array<std::uint32_t, 3> count{};
    for (const Side side : {left, right, separator}) count[side] = sides.members(side).size();
    if (place.key == index::root_key && count[separator] > large_separator(piece.network.size())) {
      // The products on such a separator will take far longer than all the cutting.
      executor.expect({.sums = 3.0 * count[separator] * count[separator] * count[separator]});
    }
    for (const std::uint32_t v : sides.members(separator)) {
      order_[place.begin + sides.local(v)] = piece.vertices[v];
    }
    add_node(count, place, executor, [&](std::size_t side, const Place& next, Executor& inner) {
      const auto members = sides.members(side);
      Buffer<std::uint32_t> vertices(members.size());
      for_ranges(inner, members.size(), 4 * pass_grain, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) vertices[i] = piece.vertices[members[i]];
      });
      if (is_leaf(members.size(), next)) return add_leaf(vertices, next, inner);
      const Keep keep = longest_cut_ == none ? Keep::skeleton : Keep::everything;
      split({induced(piece.network, sides, side, keep, inner), vertices}, next, inner);
    });
  }

  /// `whole` has the numbers of the vertices that were coarsened.
  void split_coarse(CoarsePiece piece, Clumps& clumps, std::span<const std::uint32_t> whole,
                    const Place& place, Executor& executor) const {
    enter_node(executor, "subdivide", piece.vertices, index::level_of(place.key));
    const bool leaf = is_leaf(piece.vertices, place);
    const ClumpCut cut = leaf || piece.vertices <= most_vertices_cut_directly
                             ? ClumpCut()
                             : coarse_cut(piece, clumps, executor);
    if (!cut.size.balanced()) {
      Buffer<std::uint32_t> vertices;
      const Network network = expand(piece, clumps, vertices);
      for (std::uint32_t& v : vertices) v = whole[v];
      return leaf ? add_leaf(vertices, place, executor)
                  : split_directly({network, vertices}, place, executor);
    }
    std::array<CoarsePiece, 2> sides;
    const auto on_separator =
        take_separator(std::exchange(piece, {}), cut, clumps, sides, executor);
    std::transform(on_separator.begin(), on_separator.end(), order_.begin() + place.begin,
                   [&](std::uint32_t v) { return whole[v]; });
    add_node(cut.size.count, place, executor,
             [&](std::size_t side, const Place& next, Executor& inner) {
               split_coarse(std::move(sides[side]), clumps, whole, next, inner);
             });
  }

  [[nodiscard]] Partition partition(const Network& piece, Executor& executor) const {
    const Charge charge = searching_memory(piece, executor);
    const auto along_paths = [&](Executor& own) {
      return cut_by_components(
          piece, [&](const Network& connected) { return path_separator(connected, own); }, own);
    };
    // A piece this large will hardly have a cut that is short enough.
    const bool both = piece.embedded() && piece.size() > vertices_worth_a_task &&
                      std::sqrt(piece.size()) > 4.0 * longest_cut_;
    Cut cut;
    Cut paths;
    for_items(executor, true, both ? 2 : 1, [&](std::size_t which, Executor& inner) {
      if (which == 0) cut = small_cut(piece, inner);
      if (which == 1) paths = along_paths(inner);
    });
    if (piece.embedded() && cut.count[separator] > longest_cut_) {
      if (!both) paths = along_paths(executor);
      if (paths.balanced() && paths.cost() <= path_allowance * cut.cost()) cut = std::move(paths);
    }
    return {{reinterpret_cast<const std::uint8_t*>(cut.side.data()), cut.side.size()}, 3, executor};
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
  const auto vertices = tabulate(executor, network.size(), [](std::uint32_t v) { return v; });
  NodeList nodes;
  const Subdivider subdivider(longest_cut, subdivision.order);
  const Place root{index::root_key, 0, nodes};
  if (subdivider.is_leaf(network.size(), root)) {
    subdivider.add_leaf(vertices, root, executor);
  } else {
    subdivider.split({network, vertices}, root, executor);
  }
  subdivision.nodes = std::move(nodes).linked(executor);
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
  const Partition all(tabulate(executor, network.size(), [](auto /*v*/) { return 0U; }), 1,
                      executor);
  const Charge charge(executor.memory(), network.bytes(), "the embedding");
  const Network embedded = embed(induced(network, all, 0, Keep::everything, executor), executor);
  return embedded.embedded() ? split_all(embedded, longest_cut, executor) : cuts;
}

}  // namespace keyportal::stages
