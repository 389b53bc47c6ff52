// A list of distinct ids that finds the place of each in constant time.
//
// The ids stay in one plain array, in the order they came, and the hash slots hold only places:
// 8 to 16 bytes an id, where a node-based map takes 40 or more and a second copy of every name.
#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <charconv>
#include <cstdint>
#include <functional>
#include <keyportal/ids.hpp>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "core/src/parallel/loops.hpp"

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

  /// The same for each of `incoming` in turn, but in parallel. It moves from those that are new.
  Buffer<std::uint32_t> insert_all(std::span<Id> incoming, Loops& loops) {
    const std::size_t known = ids_.size();
    const auto id_at = [&](std::size_t place) -> const Id& {
      return place < known ? ids_[place] : incoming[place - known];
    };
    if (2 * (known + incoming.size()) > slots_.size()) {
      slots_ = tabulate(loops, std::bit_ceil(2 * (known + incoming.size())),
                        [](auto) { return vacant; });
      for_all(loops, known, [&](std::size_t place) { claim_slot(place, id_at); });
    }
    const auto slots = tabulate(loops, incoming.size(),
                                [&](std::size_t i) { return claim_slot(known + i, id_at); });
    const auto fresh = collect(
        loops, incoming.size(), [&](std::size_t i) { return slots_[slots[i]] == known + i; },
        [](std::size_t i) { return i; });
    ids_.resize(known + fresh.size());
    for_all(loops, fresh.size(), [&](std::size_t i) {
      ids_[known + i] = std::move(incoming[fresh[i]]);
      slots_[slots[fresh[i]]] = known + i;
    });
    return tabulate(loops, incoming.size(), [&](std::size_t i) { return slots_[slots[i]]; });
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

  /// Any thread may call it. The slot of an id ends with the least place that has it.
  template <class IdAt>
  std::size_t claim_slot(std::uint32_t place, const IdAt& id_at) {
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t slot = Hash{}(id_at(place)) & mask;; slot = (slot + 1) & mask) {
      std::atomic_ref held(slots_[slot]);
      std::uint32_t seen = held.load(std::memory_order_relaxed);
      while (seen == vacant || id_at(seen) == id_at(place)) {
        if (seen < place || held.compare_exchange_weak(seen, place, std::memory_order_relaxed))
          return slot;
      }
    }
  }

  void grow() {
    slots_.assign(2 * slots_.size(), vacant);
    for (std::uint32_t place = 0; place < ids_.size(); ++place) {
      slots_[slot_of(ids_[place])] = place;
    }
  }

  std::vector<Id> ids_;
  Buffer<std::uint32_t> slots_ = Buffer<std::uint32_t>(16, vacant);
};

struct IdsAccess {
  static VertexIds text(IdTable<std::string> names);
  /// These are VertexIds' functions of the same names, in parallel.
  static VertexIds text(std::vector<std::string> ids, Loops& loops);
  static VertexIds integers(std::vector<std::int64_t> ids, Loops& loops);
};

}  // namespace keyportal
