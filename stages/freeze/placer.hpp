// Lays arrays out in the index section, and finds them again once it is allocated.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "core/src/index/layout.hpp"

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

}  // namespace keyportal::stages
