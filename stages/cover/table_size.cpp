// On terrains, maps and roads a table keeps about the classes that it starts with. In two cases its
// classes are split until they hold two or three vertices each, and it is square in its node:
//
// - the separator is nothing like a path, as in a random graph or a solid lattice;
// - a list may have only two blocks, and epsilon is too small to cover the ties among three.
#include "stages/cover/table_size.hpp"

#include <algorithm>
#include <array>

#include "stages/classes/key_lines.hpp"
#include "stages/cover/thinning.hpp"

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

}  // namespace

TableForecast forecast_tables(const DissectedCluster& cluster, const Scale& scale, double epsilon,
                              unsigned eta) {
  const std::vector<Node>& nodes = cluster.subdivision.nodes;
  const std::uint64_t block_bytes = std::uint64_t{block_entries} * scale.encoder.entry_bytes;
  const double share = portal_share(cluster.network, scale);
  const double in_reach = std::min(scale.hi / cluster.eccentricity, 1.0);
  std::array<std::uint64_t, index::max_level + 2> row_down_to{};
  std::uint64_t longest_row = 0;
  double bytes = 0;
  for (const Node& node : nodes) {
    const std::uint64_t row = row_down_to[node.level()] + node.separator_size();
    longest_row = std::max(longest_row, row_down_to[node.level() + 1] = row);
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
  const std::uint64_t row_bytes = blocks_for(longest_row) * block_bytes;
  return {static_cast<std::uint64_t>(std::min(bytes, 0x1p62)),
          static_cast<unsigned>((row_bytes + index::probe_bytes - 1) / index::probe_bytes)};
}

}  // namespace keyportal::stages
