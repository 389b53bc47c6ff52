// What all records of an index section are made of. A record lies in the file exactly as it is
// declared, so each has its size asserted. docs/index-format.md describes the layouts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "core/src/index/records/node_key.hpp"

namespace keyportal::index {

/// Whether `Record` can be copied to and from a file, where it takes `bytes` bytes.
template <class Record, std::size_t bytes>
inline constexpr bool is_record =
    std::is_trivially_copyable_v<Record>&& std::is_standard_layout_v<Record> &&
    sizeof(Record) == bytes && alignof(Record) <= 8;

/// The two directions of a directed graph: distances from a vertex, and to it. In an undirected
/// graph both are the same, and are computed and stored once.
enum Direction : std::uint8_t { forward, backward };

constexpr Direction opposite(Direction direction) {
  return direction == forward ? backward : forward;
}

/// `count` items, `offset` bytes into the section.
template <class Item>
struct Array {
  std::uint64_t offset = 0;
  std::uint64_t count = 0;
};
static_assert(is_record<Array<std::byte>, 16>);

/// One fixed-size record for each node of a subdivision, found by its key.
struct NodeTable {
  NodeHash hash;
  std::uint64_t record_bytes = 0;
  Array<std::uint16_t> pilots;
  Array<std::byte> records;
};
static_assert(is_record<NodeHash, 16> && is_record<NodeTable, 56>);

}  // namespace keyportal::index
