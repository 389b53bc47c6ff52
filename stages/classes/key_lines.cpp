#include "stages/classes/key_lines.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace keyportal::stages {
namespace {

/// The processor fetches this many lines of each end about as soon as it looks up a table.
constexpr std::uint64_t probes_as_quick_as_a_table = 4;

/// A node that may need a table, and the most blocks that a query may read there.
struct Candidate {
  std::uint32_t node;
  std::uint64_t most_blocks;
};

std::uint64_t probes_for(std::uint64_t blocks, const ScaleRows& rows) {
  return (blocks * rows.block_bytes() + index::probe_bytes - 1) / index::probe_bytes;
}

std::uint64_t front_blocks(const NodeRows& node) {
  std::uint64_t count = 0;
  for (const std::uint64_t word : node.front_blocks()) count += std::popcount(word);
  return count;
}

Buffer<const StoredRow*> rows_by_position(const Subdivision& subdivision, const ScaleRows& rows,
                                          Executor& executor) {
  Buffer<const StoredRow*> row_at(subdivision.order.size());
  for_ranges(
      executor, rows.of_node.size(), pass_grain / 8, [&](std::size_t begin, std::size_t end) {
        for (std::size_t index = begin; index < end; ++index) {
          const Node& node = subdivision.nodes[index];
          const StoredRow* row = rows.of_node[index].first;
          for (std::uint32_t position = node.begin; position < node.separator_end; ++position) {
            row_at[position] = std::exchange(row, row->next(rows.block_bytes()));
          }
        }
      });
  return row_at;
}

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

/// Sets paths[node] to the number of nodes on whose separators its front lies. `above` has the
/// level of that node for each place of the parent's front.
void count_paths(const Shape& shape, std::uint32_t index, std::span<const std::uint8_t> above,
                 std::span<std::uint8_t> paths, Executor& executor) {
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
  paths[index] = std::popcount(seen);
  for_children(shape.subdivision, node, executor, [&](auto /*which*/, auto child, Executor& inner) {
    count_paths(shape, child, levels, paths, inner);
  });
}

/// Calls body(i, executor) for each candidate. The small ones share tasks.
template <class Body>
void for_candidates(const Subdivision& subdivision, std::span<const Candidate> candidates,
                    Executor& executor, const Body& body) {
  std::vector<std::size_t> starts;
  std::uint64_t vertices = vertices_worth_a_task;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (vertices >= vertices_worth_a_task) {
      starts.push_back(i);
      vertices = 0;
    }
    vertices += subdivision.nodes[candidates[i].node].size();
  }
  starts.push_back(candidates.size());
  for_items(executor, true, starts.size() - 1, [&](std::size_t task, Executor& inner) {
    for (std::size_t i = starts[task]; i < starts[task + 1]; ++i) body(i, inner);
  });
}

/// Makes a table for each candidate whose scan could be longer than it may. With the whole front in
/// focus its lists keep to that length too. Counts the probes of the candidates alone.
KeyLines tabulate(const Subdivision& subdivision, const ScaleRows& rows,
                  std::span<const Candidate> candidates, Focus focus, Executor& executor) {
  if (candidates.empty()) return {};
  const ScaleRows& fine = rows.fine ? *rows.fine : rows;
  const Buffer<const StoredRow*> row_at = rows_by_position(subdivision, fine, executor);
  KeyLines result{std::vector<NodeKeyTable>(candidates.size())};
  std::vector<std::uint64_t> probes(candidates.size());
  for_candidates(subdivision, candidates, executor, [&](std::size_t i, Executor& inner) {
    const auto [index, most_blocks] = candidates[i];
    const Node& node = subdivision.nodes[index];
    enter_node(inner, "key lines", node.size(), node.level());
    const FrontView front(fine, row_at, index, focus);
    const std::uint64_t scan = longest_scan(subdivision, front, index);
    probes[i] = probes_for(scan, rows);
    if (scan <= most_blocks) return;
    const std::size_t longest = focus == Focus::whole_front ? most_blocks : front.blocks().size();
    result.tables[i] = key_table(subdivision, front, index, longest, inner);
    probes[i] = 1 + probes_for(result.tables[i].longest_list, rows);
  });
  std::erase_if(result.tables, [](const NodeKeyTable& table) { return table.node == none; });
  result.max_probes = *std::max_element(probes.begin(), probes.end());
  return result;
}

}  // namespace

KeyLines bounding_key_lines(const Shape& shape, const ScaleRows& rows, unsigned eta,
                            Executor& executor) {
  Buffer<std::uint8_t> paths(rows.of_node.size());
  count_paths(shape, 0, {}, paths, executor);
  std::vector<Candidate> candidates;
  std::uint64_t longest_scan = 0;
  for (std::uint32_t node = 0; node < paths.size(); ++node) {
    const std::uint64_t most = most_listed_blocks(eta, paths[node], rows.block_bytes());
    if (const std::uint64_t blocks = front_blocks(rows.of_node[node]); blocks > most) {
      candidates.push_back({node, most});
    } else {
      longest_scan = std::max(longest_scan, blocks);
    }
  }
  KeyLines result = tabulate(shape.subdivision, rows, candidates, Focus::whole_front, executor);
  result.max_probes = std::max(result.max_probes, probes_for(longest_scan, rows));
  return result;
}

KeyLines quickening_key_lines(const Subdivision& subdivision, const ScaleRows& rows,
                              std::span<const std::uint32_t> nodes, Executor& executor) {
  std::vector<Candidate> candidates;
  for (const std::uint32_t node : nodes) {
    candidates.push_back(
        {node, probes_as_quick_as_a_table * index::probe_bytes / rows.block_bytes()});
  }
  return {tabulate(subdivision, rows, candidates, Focus::separator, executor).tables};
}

}  // namespace keyportal::stages
