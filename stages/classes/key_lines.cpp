#include "stages/classes/key_lines.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace keyportal::stages {
namespace {

/// The processor fetches this many lines of each end about as soon as it looks up a table.
constexpr std::uint64_t probes_as_quick_as_a_table = 4;

/// A scan reads the blocks of the front that both ends store.
std::uint64_t longest_scan(const Subdivision& subdivision, const FrontView& front,
                           std::uint32_t index) {
  const Node& node = subdivision.nodes[index];
  std::uint64_t most = 0;
  for (std::uint32_t v = node.begin; v < node.end && most < front.blocks().size(); ++v) {
    most = std::max<std::uint64_t>(most, front.stored(v));
  }
  return most;
}

/// Sets separators[node] to the number of nodes on whose separators its front lies. `above` has the
/// level of that node for each place of the parent's front.
void count_separators(const Shape& shape, std::uint32_t index, std::span<const std::uint8_t> above,
                      std::span<std::uint8_t> separators, Executor& executor) {
  const Node& node = shape.node(index);
  Workspace workspace(executor.scratch());
  const auto levels = workspace.take<std::uint8_t>(shape.fronts[index].size);
  const auto places = shape.places_in_parent(index);
  std::uint64_t seen = std::uint64_t{1} << node.level();
  for (std::size_t i = 0; i < places.size(); ++i) {
    levels[i] = above[places[i]];
    seen |= std::uint64_t{1} << levels[i];
  }
  std::fill(levels.begin() + places.size(), levels.end(), node.level());
  separators[index] = std::popcount(seen);
  for_children(shape.subdivision, node, executor, [&](auto /*which*/, auto child, Executor& inner) {
    count_separators(shape, child, levels, separators, inner);
  });
}

}  // namespace

TableGoal tables_within_eta(const Shape& shape, const ScalePlan& plan, unsigned eta,
                            Executor& executor) {
  Buffer<std::uint8_t> separators(plan.columns.size());
  count_separators(shape, 0, {}, separators, executor);
  TableGoal goal{{}, Focus::whole_front};
  for (std::uint32_t node = 0; node < separators.size(); ++node) {
    const std::uint64_t most = most_listed_blocks(eta, separators[node], plan.block_bytes());
    std::uint64_t blocks = 0;
    for (const std::uint64_t word : plan.mask_of(node)) blocks += std::popcount(word);
    if (blocks > most) {
      goal.candidates.push_back({node, most});
    } else {
      goal.longest_other_scan = std::max(goal.longest_other_scan, blocks);
    }
  }
  return goal;
}

TableGoal tables_for_speed(const ScalePlan& plan, std::span<const std::uint32_t> nodes) {
  TableGoal goal{{}, Focus::separator};
  for (const std::uint32_t node : nodes)
    goal.candidates.push_back(
        {node, probes_as_quick_as_a_table * index::probe_bytes / plan.block_bytes()});
  return goal;
}

KeyLines make_key_lines(const Subdivision& subdivision, const ScalePlan& plan,
                        const StoredRows& rows, const TableGoal& goal, Executor& executor) {
  const std::uint32_t entry_bytes = plan.scale.encoder.entry_bytes;
  KeyLines result{std::vector<NodeKeyTable>(goal.candidates.size())};
  std::vector<std::uint64_t> probes(goal.candidates.size());
  const auto size_of = [&](std::size_t i) {
    return subdivision.nodes[goal.candidates[i].node].size();
  };
  for_weighted(executor, probes.size(), vertices_worth_a_task, size_of,
               [&](std::size_t i, Executor& inner) {
                 const auto [index, most_blocks] = goal.candidates[i];
                 const Node& node = subdivision.nodes[index];
                 enter_node(inner, "key lines", node.size(), node.level());
                 const FrontView front(plan, rows, index, goal.focus);
                 const std::uint64_t scan = longest_scan(subdivision, front, index);
                 probes[i] = index::probes_for(scan, entry_bytes);
                 if (scan <= most_blocks) return;
                 const std::size_t longest =
                     goal.focus == Focus::whole_front ? most_blocks : front.blocks().size();
                 result.tables[i] = key_table(subdivision, front, index, longest, inner);
                 probes[i] = 1 + index::probes_for(result.tables[i].longest_list, entry_bytes);
               });
  std::erase_if(result.tables, [](const NodeKeyTable& table) { return table.node == none; });
  probes.push_back(index::probes_for(goal.longest_other_scan, entry_bytes));
  result.max_probes = *std::max_element(probes.begin(), probes.end());
  return result;
}

void add_spare_classes(const ScalePlan& plan, NodeKeyTable& table) {
  const std::size_t whole_front = table.lists.size();
  table.lists.push_back(0);
  const auto mask = plan.mask_of(table.node);
  for (std::size_t block = 0; block < 64 * mask.size(); ++block) {
    if ((mask[block / 64] >> block % 64 & 1) != 0) table.lists.push_back(block);
  }
  table.lists[whole_front] = table.lists.size() - whole_front - 1;
  std::vector<std::uint32_t> cells((table.rows + 1ULL) * (table.columns + 1), whole_front);
  for (std::size_t row = 0; row < table.rows; ++row)
    std::copy_n(table.cells.data() + row * table.columns, table.columns,
                &cells[row * (table.columns + 1)]);
  table.cells = std::move(cells);
  ++table.rows;
  ++table.columns;
}

}  // namespace keyportal::stages
