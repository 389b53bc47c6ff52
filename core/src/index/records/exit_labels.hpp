// Labels for a graph with twigs and one dense scale, as most road networks have. Each vertex has a
// small head that names the rows of its exits, so a query waits for two heads and then for the few
// blocks of the front, whether its ends are junctions or not.
#pragma once

#include <cstdint>
#include <type_traits>

#include "core/src/index/records/array.hpp"
#include "core/src/index/records/code.hpp"

namespace keyportal::index {

/// What the fields below have bits for. Larger oracles take the layout of labels.hpp.
inline constexpr int most_exit_levels = 31;
inline constexpr std::uint32_t most_exit_row_blocks = 60;
inline constexpr int exit_row_bits = 26;

/// An offset is an entry of the twigs, which has at least two bytes.
template <class Entry>
using OffsetOf = std::conditional_t<sizeof(Entry) == 1, std::uint16_t, Entry>;

/// The two exits of a chain are neighbours, so the home of the second is that of the first or
/// above.
template <class Offset>
struct ExitHead {
  /// The leading bits of the key of the first exit's home.
  std::uint32_t home;
  /// The first block of each exit's row. Above it, the first has a bit for a home that is a leaf,
  /// and the second its number of blocks, which is 0 where there is no second exit.
  std::uint32_t rows[2];
  Offset offsets[2];

  [[nodiscard]] NodeKey key() const { return NodeKey{home} << 32; }
  [[nodiscard]] std::uint32_t first_block(int exit) const {
    return rows[exit] % (1U << exit_row_bits);
  }
  [[nodiscard]] bool in_leaf() const { return rows[0] >> exit_row_bits != 0; }
  [[nodiscard]] std::uint32_t second_blocks() const { return rows[1] >> exit_row_bits; }
};
static_assert(is_record<ExitHead<std::uint16_t>, 16> && is_record<ExitHead<std::uint32_t>, 20> &&
              is_record<ExitHead<double>, 32>);

inline std::uint64_t exit_head_bytes(std::uint32_t entry_bytes) {
  return with_any_entry(entry_bytes,
                        []<class Entry>(Entry) { return sizeof(ExitHead<OffsetOf<Entry>>); });
}

/// Only then can two vertices lie in one twig.
template <class Offset>
bool same_exits(const ExitHead<Offset>& u, const ExitHead<Offset>& v) {
  return ((u.rows[0] ^ v.rows[0]) | (u.rows[1] ^ v.rows[1])) == 0;
}

/// A node's record: a bit for each block with a vertex of its front, and above these how many
/// entries at the end of the last such block belong to nodes below.
struct FrontBlocks {
  std::uint64_t bits;

  [[nodiscard]] std::uint64_t blocks() const {
    return bits % (std::uint64_t{1} << most_exit_row_blocks);
  }
  [[nodiscard]] std::uint32_t unshared() const { return bits >> most_exit_row_blocks; }
};
static_assert(is_record<FrontBlocks, 8>);

struct ExitLabelsHeader {
  /// 0 where the oracle has the other layout.
  std::uint64_t entry_bytes = 0;
  Code code;
  NodeTable nodes;
  Array<std::byte> heads;
  /// With room for a longest row after the last.
  Array<std::byte> rows;
};
static_assert(is_record<ExitLabelsHeader, 128>);

}  // namespace keyportal::index
