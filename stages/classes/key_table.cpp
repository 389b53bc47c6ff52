// Write u(p) for the stored distance from u to the portal p, and s for the stretch that the ledger
// allows. A portal q stands in for p, for two classes A and B, if
//
//   u(q) + v(q) <= s (u(p) + v(p))    for all u in A and v in B that have p within reach.
//
// The two ends can be bounded apart. Let the lead of q over p in A be the least s u(p) - u(q) over
// its members: q stands in for p if its two leads add up to 0 or more. It also does if its longest
// walk is no longer than s times the shortest through p. And p needs no stand-in if even that walk
// is too long for the scale. A cell lists blocks that hold a stand-in for each portal of the front.
//
// A class whose cells are too long is split, and its other cells stay true of both halves. Two
// single vertices need only the block of their best portal, so this ends.
#include "stages/classes/key_table.hpp"

#include <algorithm>
#include <cmath>
#include <keyportal/errors.hpp>
#include <numeric>
#include <string>
#include <unordered_map>

#include "stages/classes/class_bounds.hpp"
#include "stages/classes/classes.hpp"

namespace keyportal::stages {
namespace {

constexpr std::size_t cells_a_task = 2048;
/// One number is kept for the vertices that are in no class.
constexpr std::size_t most_classes = UINT16_MAX - 1;

Charge table_charge(std::uint64_t bytes, Executor& executor) {
  return {executor.memory(), bytes, "the key portal tables", "a larger eta or epsilon"};
}

template <class Lane>
struct TableSide {
  Classes classes;
  /// For each class; one that has no blocks yet is still to be bounded.
  std::vector<BoundedClass<Lane>> bounded{};
};

template <class Lane>
class TableBuilder {
 public:
  TableBuilder(const FrontView& front, Classes left, Classes right, std::size_t most_blocks)
      : front_(front),
        decoding_(decoding_of<Lane>(front.budget())),
        most_blocks_(std::min(most_blocks, front.blocks().size())),
        sides_{TableSide<Lane>{std::move(left)}, TableSide<Lane>{std::move(right)}},
        cells_(rows() * columns(), none) {
    list_of({});
  }

  void run(Executor& executor) {
    do {
      bound_new_classes(executor);
      fill_open_cells(executor);
    } while (split_classes(executor));
  }

  /// A side's last class is that of the vertices that store no block of the front.
  void finish(const Node& node, std::uint32_t right_begin, NodeKeyTable& table) && {
    table.rows = rows() + 1;
    table.columns = columns() + 1;
    table.cells.assign(std::size_t{table.rows} * table.columns, 0);
    for (std::size_t row = 0; row < rows(); ++row) {
      std::copy_n(cells_.begin() + row * columns(), columns(),
                  table.cells.begin() + row * table.columns);
    }
    const auto right = table.classes.begin() + (right_begin - node.begin);
    std::fill(table.classes.begin() + node.separator_size(), right, rows());
    std::fill(right, table.classes.end(), columns());
    for (const TableSide<Lane>& side : sides_) {
      for (std::size_t of = 0; of < side.classes.count(); ++of) {
        for (const std::uint32_t member : side.classes.members(of))
          table.classes[member - node.begin] = of;
      }
    }
    table.lists = std::move(lists_);
    table.longest_list = longest_list_;
  }

 private:
  [[nodiscard]] std::size_t rows() const { return sides_[0].classes.count(); }
  [[nodiscard]] std::size_t columns() const { return sides_[1].classes.count(); }

  void bound_new_classes(Executor& executor) {
    std::vector<std::pair<TableSide<Lane>*, std::size_t>> fresh;
    std::size_t members = 0;
    for (TableSide<Lane>& side : sides_) {
      side.bounded.resize(side.classes.count());
      for (std::size_t of = 0; of < side.bounded.size(); ++of) {
        if (!side.bounded[of].blocks.empty()) continue;
        fresh.emplace_back(&side, of);
        members += side.classes.members(of).size();
      }
    }
    const std::size_t tasks = std::min(fresh.size(), members / vertices_worth_a_task + 1);
    for_items(executor, true, tasks, [&](std::size_t task, Executor& inner) {
      for (std::size_t i = task; i < fresh.size(); i += tasks) {
        const auto [side, of] = fresh[i];
        side->bounded[of] = bound_class(front_, side->classes.members(of), decoding_, inner);
      }
    });
  }

  /// A cell is open while it is `none`. Tasks find the lists, which are then numbered in order.
  void fill_open_cells(Executor& executor) {
    std::vector<std::size_t> open;
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      if (cells_[cell] == none) open.push_back(cell);
    }
    std::vector<std::vector<std::uint16_t>> found((open.size() + cells_a_task - 1) / cells_a_task);
    const auto part = [&](std::size_t task) {
      const auto rest = std::span(open).subspan(task * cells_a_task);
      return rest.first(std::min(rest.size(), cells_a_task));
    };
    for_items(executor, true, found.size(), [&](std::size_t task, Executor& inner) {
      found[task] = choose_blocks(part(task), inner);
    });
    for (std::size_t task = 0; task < found.size(); ++task) {
      const std::uint16_t* next = found[task].data();
      for (const std::size_t cell : part(task)) {
        const std::size_t count = *next++;
        if (count > most_blocks_) continue;
        cells_[cell] = list_of({next, count});
        next += count;
      }
    }
  }

  /// For each cell a count, and unless that is too large the blocks.
  std::vector<std::uint16_t> choose_blocks(std::span<const std::size_t> cells,
                                           Executor& executor) const {
    const StandInKernels<Lane>& kernels = stand_in_kernels<Lane>();
    const std::span<const std::uint16_t> numbers = front_.blocks();
    Workspace workspace(executor.scratch());
    const auto shared = workspace.take<SharedBlock>(numbers.size());
    const auto open = workspace.take<Lane>(numbers.size() * block_entries);
    const auto chosen = workspace.take<std::uint16_t>(numbers.size());
    std::vector<std::uint16_t> found;
    for (const std::size_t cell : cells) {
      const BoundedClass<Lane>& a = sides_[0].bounded[cell / columns()];
      const BoundedClass<Lane>& b = sides_[1].bounded[cell % columns()];
      std::size_t both = 0;
      for (const std::uint16_t block : a.blocks) {
        shared[both] = {block, a.place[block] * block_entries, b.place[block] * block_entries};
        both += b.place[block] != BoundedClass<Lane>::absent ? 1 : 0;
      }
      const std::size_t count =
          kernels.choose(a.bounds, b.bounds, shared.first(both), decoding_.longest, most_blocks_,
                         open.data(), chosen.data());
      found.push_back(count);
      if (count > most_blocks_) continue;
      std::sort(chosen.begin(), chosen.begin() + count);
      for (const std::size_t block : chosen.first(count)) found.push_back(numbers[block]);
    }
    return found;
  }

  /// Equal lists are stored once.
  std::uint32_t list_of(std::span<const std::uint16_t> blocks) {
    const auto [found, fresh] =
        known_lists_.try_emplace(std::u16string(blocks.begin(), blocks.end()), lists_.size());
    if (fresh) {
      lists_.push_back(blocks.size());
      lists_.insert(lists_.end(), blocks.begin(), blocks.end());
      longest_list_ = std::max<std::uint32_t>(longest_list_, blocks.size());
    }
    return found->second;
  }

  /// Splits the wider class of each cell that is still open. Returns whether there was any.
  bool split_classes(Executor& executor) {
    std::array wide{std::vector<bool>(rows()), std::vector<bool>(columns())};
    const std::size_t open = std::count(cells_.begin(), cells_.end(), none);
    if (open == 0) return false;
    // Where most cells are open the classes are far too wide, and trying each halving would only
    // waste a round.
    const bool far_off = 2 * open > cells_.size() && cells_.size() > cells_a_task;
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      if (cells_[cell] != none) continue;
      const std::array of{cell / columns(), cell % columns()};
      const std::size_t side =
          sides_[1].classes.width(of[1]) > sides_[0].classes.width(of[0]) ? 1 : 0;
      wide[side][of[side]] = true;
      if (far_off) wide[1 - side][of[1 - side]] = true;
    }
    const int halvings = far_off ? 3 : 1;
    const std::array origin{split(sides_[0], wide[0], halvings),
                            split(sides_[1], wide[1], halvings)};
    charge_ = {};
    charge_ = table_charge(working_bytes_a_cell * rows() * columns(), executor);
    std::vector<std::uint32_t> cells;
    cells.reserve(rows() * columns());
    for (const std::size_t row : origin[0]) {
      for (const std::size_t column : origin[1])
        cells.push_back(cells_[row * wide[1].size() + column]);
    }
    cells_ = std::move(cells);
    return true;
  }

  /// Returns, for each class, the one that it came from.
  static std::vector<std::size_t> split(TableSide<Lane>& side, const std::vector<bool>& wide,
                                        int halvings) {
    std::vector<std::size_t> origin(wide.size());
    std::iota(origin.begin(), origin.end(), 0);
    for (int round = 0; round < halvings; ++round) {
      for (std::size_t of = 0, count = origin.size(); of < count; ++of) {
        if (!wide[origin[of]] || side.classes.members(of).size() == 1) continue;
        side.classes.split(of);
        side.bounded[origin[of]] = {};
        origin.push_back(origin[of]);
      }
    }
    if (origin.size() > most_classes) {
      throw MemoryLimitError(
          "a key portal table would have over 65534 classes: try a larger eta or epsilon");
    }
    return origin;
  }

  const FrontView& front_;
  Decoding<Lane> decoding_;
  std::size_t most_blocks_;
  std::array<TableSide<Lane>, 2> sides_;
  std::vector<std::uint32_t> cells_;
  Charge charge_;
  std::vector<std::uint16_t> lists_;
  std::unordered_map<std::u16string, std::uint32_t> known_lists_;
  std::uint32_t longest_list_ = 1;
};

}  // namespace

std::uint32_t first_class_count(std::uint32_t vertices) {
  // The cells then take about a third of a byte for each vertex of the node, and fit the caches. On
  // a terrain at epsilon 0.01 a list has under three blocks on average, and with half the classes a
  // query reads a tenth more.
  return std::clamp(std::sqrt(vertices) / 2.5, 1.0, 128.0);
}

NodeKeyTable key_table(const Subdivision& subdivision, const FrontView& front, std::uint32_t index,
                       std::size_t most_blocks, Executor& executor) {
  const Node& node = subdivision.nodes[index];
  const std::uint32_t right =
      node.children[1] == none ? node.end : subdivision.nodes[node.children[1]].begin;
  const std::array<std::uint32_t, 3> limits{node.separator_end, right, node.end};
  // Without two children, every pair has an end on the separator.
  const bool pairs = limits[0] < limits[1] && limits[1] < limits[2];
  std::array<std::unique_ptr<Classes>, 2> classes;
  for_items(executor, forks(node), 2, [&](std::size_t side, Executor& inner) {
    const std::uint32_t count = pairs ? limits[side + 1] - limits[side] : 0;
    classes[side] = std::make_unique<Classes>(front, limits[side], limits[side] + count,
                                              first_class_count(count), inner);
  });
  NodeKeyTable table{.node = index, .classes = std::vector<std::uint16_t>(node.size())};
  for (std::uint32_t i = 0; i < node.separator_size(); ++i) {
    table.classes[i] = front.own_block(node.begin + i);
  }
  with_lane({front.budget().encoder.entry_bytes > 2}, [&]<class Lane>(Lane) {
    TableBuilder<Lane> builder(front, std::move(*classes[0]), std::move(*classes[1]), most_blocks);
    builder.run(executor);
    std::move(builder).finish(node, right, table);
  });
  table.charge = table_charge(
      2 * (table.classes.size() + table.lists.size()) + 4 * table.cells.size(), executor);
  return table;
}

}  // namespace keyportal::stages
