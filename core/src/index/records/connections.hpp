// Connections: Thorup's labels.
#pragma once

#include <cstdint>

#include "core/src/index/records/labels.hpp"

namespace keyportal::index {

struct ConnectionHead {
  NodeKey home = 0;
  /// In units of 2^row_shift words of 32 bits.
  std::uint32_t row = 0;
  /// The top bit marks a vertex inside a leaf.
  std::uint32_t component = 0;

  static constexpr std::uint32_t leaf_flag = std::uint32_t{1} << 31;
};
static_assert(is_record<ConnectionHead, 16>);

/// The levels of the separators that a query reads, and where each one's milestones start.
struct ConnectionNode {
  std::uint64_t levels = 0;
  std::uint32_t milestones[most_front_separators]{};
};
static_assert(is_record<ConnectionNode, 32>);

/// A row is the running count of connections after each level, in 16 bits each and padded to a
/// word, and then the connections: a place on the separator in the low half of a word, and the
/// entry in its high half or, for doubles, in the next two words.
struct ConnectionsHeader {
  Code code;
  std::uint32_t entry_bytes = 0;
  /// 0 for rows of up to 16 GiB in all.
  std::uint32_t row_shift = 0;
  NodeTable nodes;
  Array<ConnectionHead> heads;
  Array<std::uint32_t> rows;
  /// How far along its separator each vertex lies.
  Array<double> milestones;
};
static_assert(is_record<ConnectionsHeader, 144>);

constexpr std::uint32_t connection_words(std::uint64_t entry_bytes) {
  return entry_bytes == 2 ? 1 : 3;
}
constexpr std::uint64_t connection_probes(std::uint64_t connections, std::uint64_t entry_bytes) {
  return (connections * 4 * connection_words(entry_bytes) + probe_bytes - 1) / probe_bytes;
}
constexpr std::uint32_t count_words(NodeKey home) { return (level_of(home) + 2) / 2; }

}  // namespace keyportal::index
