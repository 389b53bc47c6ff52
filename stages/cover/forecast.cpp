#include "stages/cover/forecast.hpp"

#include <algorithm>
#include <array>

#include "stages/classes/key_lines.hpp"

namespace keyportal::stages {
namespace {

/// No planar graph needs a separator of more than the root of 8 times its vertices.
constexpr double planar_separator_squared = 10;
/// Such a separator makes a square table once it has this many lists' worth of portals. A lattice
/// of 18^3 vertices does at 5, and does not at 2.5.
constexpr double lists_of_a_square_table = 3;
/// A terrain's tables are square at an epsilon of 0.001, and small at 0.01.
constexpr double epsilon_of_ties = 0.001;
constexpr double vertices_a_split_class = 3;

/// In nanoseconds on the machine of docs/performance.md; only their ratios matter. Products were
/// fitted on a random graph and a lattice, and searches on those, a terrain and a road network.
constexpr double a_sum_in_lanes = 0.1;
constexpr double a_searched_vertex = 500;
constexpr double a_searched_arc = 130;

/// The share of a separator's vertices that become portals: a typical edge over twice the radius.
double portal_share(const Network& network, const Scale& scale) {
  std::array<double, 31> sample{};
  if (scale.radius == 0 || network.length.empty()) return 1;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    sample[i] = network.length[i * network.length.size() / sample.size()];
  }
  std::nth_element(sample.begin(), sample.begin() + sample.size() / 2, sample.end());
  return std::min(sample[sample.size() / 2] / (2 * scale.radius), 1.0);
}

}  // namespace

bool dijkstra_is_cheaper(const Shape& shape, const Network& network, const Scale& scale) {
  const double share = portal_share(network, scale);
  std::array<double, index::max_level + 2> columns_down_to{};
  double sums = 0;
  double searched = 0;
  for (std::size_t index = 0; index < shape.subdivision.nodes.size(); ++index) {
    const Node& node = shape.node(index);
    const double separator = node.separator_size();
    const double boundary = shape.fronts[index].boundary_size;
    const double front = separator + boundary;
    const double columns = columns_down_to[node.level()];
    columns_down_to[node.level() + 1] = columns + share * separator;
    // Closing the separator's rows, the update and the shortcuts; then the sweep itself.
    sums += separator * (front * (separator + boundary) + boundary * (boundary + columns));
    const double portals = std::min(2 * share, 1.0) * separator;
    searched += node.size() * std::min(portals, portals / block_entries + 1);
  }
  const double degree = 1.0 * network.head.size() / network.size();
  return searched * (a_searched_vertex + a_searched_arc * degree) < sums * a_sum_in_lanes;
}

// On terrains, maps and roads a table keeps about the classes that it starts with. In two cases its
// classes are split until they hold two or three vertices each, and it is square in its node:
//
// - the separator is nothing like a path, as in a random graph or a solid lattice;
// - a list may have only two blocks, and epsilon is too small to cover the ties among three.
std::uint64_t forecast_tables(const DissectedCluster& cluster, const Scale& scale, double epsilon,
                              unsigned eta) {
  std::span<const Node> nodes = cluster.subdivision.nodes;
  const std::uint64_t block_bytes = std::uint64_t{block_entries} * scale.encoder.entry_bytes;
  const double share = portal_share(cluster.network, scale);
  const double in_reach = std::min(scale.hi / cluster.eccentricity, 1.0);
  double bytes = 0;
  for (const Node& node : nodes) {
    const double blocks = most_listed_blocks(eta, node.level() + 1, block_bytes);
    const double lists = share * node.separator_size() / (blocks * block_entries);
    if (lists <= 1 || node.children[0] == none || node.children[1] == none) continue;
    const double separator = node.separator_size();
    const bool square = (separator * separator > planar_separator_squared * node.size() &&
                         lists > lists_of_a_square_table) ||
                        (blocks == fewest_blocks && epsilon <= epsilon_of_ties && lists > 2);
    const auto classes = [&](std::uint32_t child) {
      const std::uint32_t size = nodes[child].size();
      return square ? in_reach * size / vertices_a_split_class : first_class_count(size);
    };
    bytes += working_bytes_a_cell * classes(node.children[0]) * classes(node.children[1]) +
             2 * sizeof(std::uint16_t) * node.size();
  }
  return static_cast<std::uint64_t>(std::min(bytes, 0x1p62));
}

unsigned eta_without_tables(const Subdivision& whole, std::uint32_t entry_bytes) {
  const std::uint64_t longest_row =
      whole.heaviest_descent([&](auto index) { return whole.nodes[index].separator_size(); });
  return index::probes_for(blocks_for(longest_row), entry_bytes);
}

}  // namespace keyportal::stages
