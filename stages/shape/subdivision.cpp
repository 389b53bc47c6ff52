#include "stages/shape/subdivision.hpp"

#include <algorithm>
#include <atomic>

#include "core/src/parallel/sort.hpp"
#include "stages/shape/node_list.hpp"

namespace keyportal::stages {
namespace {

struct Housed {
  index::NodeKey home;
  std::uint32_t vertex;
};

/// `all` is sorted by home, so that the vertices at and below the node `key` lie together, with its
/// own between those of its two sides. Their positions start at `begin`.
void restore_node(index::NodeKey key, std::span<const Housed> all, std::uint32_t begin,
                  std::span<std::uint32_t> order, NodeList& nodes, Executor& executor) {
  const auto first = std::ranges::lower_bound(all, key, {}, &Housed::home);
  const auto past = std::ranges::upper_bound(first, all.end(), key, {}, &Housed::home);
  const std::span<const Housed> own(first, past);
  const std::array sides{std::span(all.begin(), first), std::span(past, all.end())};
  std::transform(own.begin(), own.end(), order.begin() + begin,
                 [](const Housed& v) { return v.vertex; });
  const std::uint32_t separator_end = begin + own.size();
  nodes.add({key, begin, separator_end, static_cast<std::uint32_t>(begin + all.size())});
  nodes.for_sides(executor, all.size() > 16 * vertices_worth_a_task,
                  [&](std::size_t side, NodeList& list, Executor& inner) {
                    if (sides[side].empty()) return;
                    restore_node(index::child_key(key, side == 1), sides[side],
                                 separator_end + (side == 1 ? sides[0].size() : 0), order, list,
                                 inner);
                  });
}

/// Whether each edge joins a node to itself or to an ancestor.
bool separates(const Network& network, std::span<const index::NodeKey> homes, Executor& executor) {
  std::atomic<bool> holds = true;
  for_ranges(executor, network.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    for (std::size_t v = begin; v < end; ++v) {
      if (homes[v] == 0) holds = false;
      for (const std::uint32_t w : network.neighbours(v)) {
        const index::NodeKey common = index::common_ancestor(homes[v], homes[w]);
        if (common != homes[v] && common != homes[w]) holds = false;
      }
    }
  });
  return holds;
}

}  // namespace

double Subdivision::mean_exact_row() const {
  double total = 0;
  for (const Node& node : nodes) total += 1.0 * node.size() * node.separator_size();
  return total / std::max(nodes[0].size(), 1U);
}

std::optional<Subdivision> restore_subdivision(const Network& network,
                                               std::span<const index::NodeKey> homes,
                                               Executor& executor) {
  if (homes.size() != network.size() || !separates(network, homes, executor)) return std::nullopt;
  auto all = tabulate(executor, homes.size(), [&](std::uint32_t v) { return Housed{homes[v], v}; });
  sort_by_key(executor, all, [](const Housed& v) { return v.home; });
  Buffer<std::uint32_t> order(homes.size());
  NodeList nodes;
  restore_node(index::root_key, all, 0, order, nodes, executor);
  return Subdivision{std::move(order), std::move(nodes).linked(executor)};
}

}  // namespace keyportal::stages
