// The leads of a class are a (min, +) product: minus the members' distances to the pivots,
// transposed, times their stretched rows. One more pivot, at distance 0, gives the least distances.
#include "stages/classes/class_bounds.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "stages/support/kernels/min_plus.hpp"

namespace keyportal::stages {
namespace {

/// Their decoded rows stay in the caches until the product has read them.
constexpr std::size_t members_at_once = 64;
/// Leads are square in the blocks. With a member for this many blocks, they take at most eight
/// times the memory of the members' rows in lanes.
constexpr std::size_t most_blocks_a_member = 4;

template <class Lane>
void find_blocks(const FrontView& front, std::span<const std::uint32_t> members,
                 BoundedClass<Lane>& result) {
  const std::vector<std::uint64_t> stored = front.stored_by_any(members);
  result.place.assign(front.blocks().size(), BoundedClass<Lane>::absent);
  for (std::size_t i = 0; i < result.place.size(); ++i) {
    if ((stored[front.blocks()[i] / 64] >> (front.blocks()[i] % 64) & 1) == 0) continue;
    result.place[i] = result.blocks.size();
    result.blocks.push_back(i);
  }
}

}  // namespace

template <class Lane>
Decoding<Lane> decoding_of(const KeyLineBudget& budget) {
  // The raw values of a code without a bias start at the least normal float.
  const double lift = sizeof(Lane) == 4 && budget.code.bias == 0 ? 0x1p64 : 1;
  const auto longest = static_cast<Lane>(
      budget.stretch * (budget.longest_walk / budget.code.unit * lift) * (1 + 0x1p-20));
  return {budget.encoder.entry_bytes,
          budget.code,
          static_cast<Lane>(lift),
          static_cast<Lane>(lift * budget.stretch),
          longest,
          static_cast<Lane>(longest * 1.001) + std::numeric_limits<Lane>::min()};
}

template <class Lane>
BoundedClass<Lane> bound_class(const FrontView& front, std::span<const std::uint32_t> members,
                               const Decoding<Lane>& decoding, Executor& executor) {
  BoundedClass<Lane> result;
  find_blocks(front, members, result);
  const std::size_t blocks = result.blocks.size();
  const std::size_t columns = blocks * block_entries;
  const bool leads = members.size() * most_blocks_a_member >= blocks;
  const std::size_t first_with_pivots =
      leads ? std::lower_bound(result.blocks.begin(), result.blocks.end(), front.first_in_focus()) -
                  result.blocks.begin()
            : blocks;
  const std::size_t pivots = (blocks - first_with_pivots) * pivot_lanes.size();
  result.storage = Allocation(executor.memory(), (pivots + 2) * columns * sizeof(Lane),
                              "the classes of the key portal tables", "a larger eta or epsilon");
  const Rows<Lane> rows{reinterpret_cast<Lane*>(result.storage.bytes().data()), columns};
  Lane* const most = rows[pivots + 1];
  result.bounds = {rows[pivots], most, rows, first_with_pivots};
  std::fill_n(most, columns, 0);

  Workspace workspace(executor.scratch());
  const std::size_t at_once = std::min(members_at_once, members.size());
  const Rows<Lane> stretched = take_rows<Lane>(workspace, at_once, columns);
  const Rows<Lane> to_pivots = take_rows<Lane>(workspace, at_once, pivots + 1);
  const auto capped = workspace.take<Lane>(columns);
  const auto entries = workspace.take<const std::byte*>(blocks);
  const auto pivot_column = workspace.take<std::uint32_t>(pivots);
  for (std::size_t q = 0; q < pivots; ++q) {
    const std::size_t block = first_with_pivots + q / pivot_lanes.size();
    pivot_column[q] = block * block_entries + std::min(pivot_lanes[q % pivot_lanes.size()],
                                                       front.lanes(result.blocks[block]) - 1);
  }
  const StandInKernels<Lane>& kernels = stand_in_kernels<Lane>();
  for (std::size_t first = 0; first < members.size(); first += at_once) {
    const std::size_t count = std::min(at_once, members.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      if (first + i + rows_ahead < members.size())
        front.prefetch(members[first + i + rows_ahead], 0);
      std::fill(entries.begin(), entries.end(), nullptr);
      front.visit_blocks(members[first + i], 0, [&](std::size_t block, const std::byte* stored) {
        entries[result.place[block]] = stored;
      });
      kernels.decode(entries, front.lanes(result.blocks.back()), decoding, stretched[i],
                     capped.data(), most);
      for (std::size_t q = 0; q < pivots; ++q) to_pivots[i][q] = -capped[pivot_column[q]];
      to_pivots[i][pivots] = 0;
    }
    min_plus<Lane>({rows, Scalars<Lane>::transposed(to_pivots), stretched, pivots + 1, count,
                    columns, first == 0},
                   executor);
    executor.advance(0);
  }
  return result;
}

template Decoding<float> decoding_of(const KeyLineBudget&);
template Decoding<double> decoding_of(const KeyLineBudget&);
template BoundedClass<float> bound_class(const FrontView&, std::span<const std::uint32_t>,
                                         const Decoding<float>&, Executor&);
template BoundedClass<double> bound_class(const FrontView&, std::span<const std::uint32_t>,
                                          const Decoding<double>&, Executor&);

}  // namespace keyportal::stages
