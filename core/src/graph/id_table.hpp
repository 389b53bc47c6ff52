// A list of distinct ids that finds the place of each in constant time.
//
// The ids stay in one plain array, in the order they came, and the hash slots hold only places:
// 8 to 16 bytes an id, where a node-based map takes 40 or more and a second copy of every name.
#pragma once

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <functional>
#include <keyportal/ids.hpp>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace keyportal {

/// The number that prints exactly as `text`: not "007", "+7" or "-0".
inline std::optional<std::int64_t> canonical_integer(std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  if (digits.empty() || (digits.front() == '0' && text.size() > 1)) return std::nullopt;
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// A whole number as NumPy's savetxt and R write it: "7.000000000000000000e+00" or "1e+05".
inline std::optional<std::int64_t> scientific_integer(std::string_view text) {
  if (text.size() < 5 || text.substr(text.size() - 4, 2) != "e+") return std::nullopt;
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() ||
      !(value > -0x1p53 && value < 0x1p53))
    return std::nullopt;
  const auto whole = static_cast<std::int64_t>(value);
  return static_cast<double>(whole) == value ? std::optional(whole) : std::nullopt;
}

/// The end of a sentence about an unknown id, such as ": ids run from 1 to 9".
std::string hint_at_ids(const VertexIds& ids);

/// The SplitMix64 finaliser: every bit of the result depends on every bit of `value`.
inline std::uint64_t mix_bits(std::uint64_t value) {
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

struct IdHash {
  std::uint64_t operator()(std::int64_t id) const { return mix_bits(id); }
  std::uint64_t operator()(std::string_view id) const { return std::hash<std::string_view>{}(id); }
};

template <class Id, class Hash = IdHash>
class IdTable {
 public:
  [[nodiscard]] const std::vector<Id>& ids() const { return ids_; }
  [[nodiscard]] std::vector<Id> release() && { return std::move(ids_); }

  template <class Key>
  [[nodiscard]] std::optional<std::uint32_t> find(const Key& id) const {
    const std::uint32_t place = slots_[slot_of(id)];
    if (place == vacant) return std::nullopt;
    return place;
  }

  /// The place of `id`, which is added at the end if it is new.
  template <class Key>
  std::uint32_t insert(Key&& id) {
    const std::size_t slot = slot_of(id);
    if (slots_[slot] != vacant) return slots_[slot];
    const auto place = static_cast<std::uint32_t>(ids_.size());
    slots_[slot] = place;
    ids_.emplace_back(std::forward<Key>(id));
    if (2 * ids_.size() > slots_.size()) grow();
    return place;
  }

 private:
  static constexpr std::uint32_t vacant = UINT32_MAX;

  template <class Key>
  [[nodiscard]] std::size_t slot_of(const Key& id) const {
    const std::size_t mask = slots_.size() - 1;
    std::size_t slot = Hash{}(id)&mask;
    while (slots_[slot] != vacant && ids_[slots_[slot]] != id) slot = (slot + 1) & mask;
    return slot;
  }

  void grow() {
    slots_.assign(2 * slots_.size(), vacant);
    for (std::uint32_t place = 0; place < ids_.size(); ++place) {
      slots_[slot_of(ids_[place])] = place;
    }
  }

  std::vector<Id> ids_;
  std::vector<std::uint32_t> slots_ = std::vector<std::uint32_t>(16, vacant);
};

}  // namespace keyportal
