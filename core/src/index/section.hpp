// Bounds-checked access to the arrays of an index section.
#pragma once

#include <cstddef>
#include <cstring>
#include <keyportal/errors.hpp>
#include <span>
#include <string>

#include "core/src/index/index.hpp"
#include "core/src/index/records/section.hpp"

namespace keyportal::index {

inline void require(bool holds, const char* what) {
  if (!holds) throw OracleFileError("", 0, std::string("the index is damaged: bad ") + what);
}

template <class Value>
Value load(const void* from) {
  Value value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

/// The records of a subdivision's nodes.
struct Nodes {
  NodeHash hash;
  std::size_t record_bytes = 0;
  const std::uint16_t* pilots = nullptr;
  const std::byte* records = nullptr;

  [[nodiscard]] const std::byte* at(std::uint32_t slot) const {
    return records + slot * record_bytes;
  }
  [[nodiscard]] const std::byte* find(NodeKey key) const { return at(hash.find(key, pilots)); }
};

class Section {
 public:
  Section(std::span<const std::byte> bytes, Loops* checking) : bytes_(bytes), checking_(checking) {}

  template <class Item>
  [[nodiscard]] std::span<const Item> operator[](const Array<Item>& array) const {
    require(array.offset % 8 == 0 && array.offset <= bytes_.size() &&
                array.count <= (bytes_.size() - array.offset) / sizeof(Item),
            "array bounds");
    return {reinterpret_cast<const Item*>(bytes_.data() + array.offset), array.count};
  }

  /// The record that the section starts with.
  template <class Header>
  [[nodiscard]] const Header& header() const {
    return (*this)[Array<Header>{0, 1}][0];
  }

  [[nodiscard]] Nodes nodes(const NodeTable& table, std::uint64_t least_record_bytes) const {
    require(table.hash.buckets > 0 && table.pilots.count == table.hash.buckets &&
                table.hash.slots > 0 && table.record_bytes >= least_record_bytes &&
                table.record_bytes % 8 == 0 &&
                table.records.count / table.hash.slots >= table.record_bytes,
            "node table");
    return {table.hash, table.record_bytes, (*this)[table.pilots].data(),
            (*this)[table.records].data()};
  }

  [[nodiscard]] std::uint64_t size() const { return bytes_.size(); }
  /// Whether each record must be checked too.
  [[nodiscard]] bool suspect() const { return checking_ != nullptr; }
  /// Calls check(i) for each i below `count`, if the section is suspect.
  template <class Check>
  void check_each(std::size_t count, const Check& check) const {
    if (suspect()) for_all(*checking_, count, check);
  }
  /// The same for each item of an array.
  template <class Item, class Check>
  void check_each(const Array<Item>& array, const Check& check) const {
    const std::span<const Item> items = (*this)[array];
    check_each(items.size(), [&](std::size_t i) { check(items[i]); });
  }
  /// The same bytes, for a caller that checks the records itself.
  [[nodiscard]] Section trusted() const { return {bytes_, nullptr}; }

 private:
  std::span<const std::byte> bytes_;
  Loops* checking_;
};

}  // namespace keyportal::index
