// Lays arrays out in the index section, and finds them again once it is allocated.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "core/src/index/records/section.hpp"
#include "stages/shape/node_map.hpp"

namespace keyportal::stages {

class Placer {
 public:
  /// Arrays of any size worth it start on a pair of cache lines.
  template <class Item>
  index::Array<Item> place(std::uint64_t count) {
    const std::uint64_t bytes = count * sizeof(Item);
    const std::uint64_t alignment = bytes >= 4096 ? 128 : 8;
    const std::uint64_t offset = (end_ + alignment - 1) / alignment * alignment;
    end_ = offset + bytes;
    return {offset, count};
  }
  index::NodeTable place_nodes(const NodeMap& map, std::uint64_t record_bytes) {
    return {map.hash, record_bytes, place<std::uint16_t>(map.pilots.size()),
            place<std::byte>(map.hash.slots * record_bytes)};
  }
  /// Makes the section at least this long, without placing anything.
  void keep_readable(std::uint64_t end) { readable_ = std::max(readable_, end); }

  [[nodiscard]] std::uint64_t size() const { return std::max(end_, readable_); }

 private:
  std::uint64_t end_ = 0;
  std::uint64_t readable_ = 0;
};

template <class Item>
std::span<Item> in(std::span<std::byte> section, const index::Array<Item>& array) {
  return {reinterpret_cast<Item*>(section.data() + array.offset), array.count};
}

template <class Items, class Item>
void write_array(const Items& items, std::span<std::byte> section,
                 const index::Array<Item>& array) {
  std::copy(items.begin(), items.end(), in(section, array).begin());
}

inline std::byte* node_record(const NodeMap& map, index::NodeKey key, std::span<std::byte> section,
                              const index::NodeTable& table) {
  return in(section, table.records).data() + map.slot(key) * table.record_bytes;
}

}  // namespace keyportal::stages
