// How a distance is stored in one or two bytes.
//
// Entry e stands for the float whose bits are base + e * step, so neighbouring entries differ by
// a factor of at most 1 + step / 2^23, and decoding is one integer multiply-add in each lane.
// With base 0, entry 0 is an exact zero and the rounding is purely relative. With the base of 1.0f
// every value carries a bias of one unit, which makes the code linear near zero and spends no
// entries on tiny distances. The largest entry means "too far".
//
// Entries of four bytes are whole numbers, and those of eight are doubles. Neither has a code.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace keyportal::index {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Entries in a block: the portals that are swept, stored and scanned together.
inline constexpr std::uint32_t block_entries = 16;
/// A scan of this many bytes of entries is one probe.
inline constexpr std::uint32_t probe_bytes = 64;

/// Of this many blocks from each end.
constexpr std::uint64_t probes_for(std::uint64_t blocks, std::uint64_t entry_bytes) {
  return (blocks * block_entries * entry_bytes + probe_bytes - 1) / probe_bytes;
}

struct Code {
  std::uint32_t base = 0;
  std::uint32_t step = 0;
  /// The raw value of the largest entry. A sum that reaches it is no bound on anything.
  double limit = infinity;
  /// The raw value of a zero distance.
  double bias = 0;
  double unit = 1;

  [[nodiscard]] float raw(std::uint32_t entry) const {
    return std::bit_cast<float>(base + entry * step);
  }
  [[nodiscard]] float raw(std::uint8_t entry) const { return raw(std::uint32_t{entry}); }
  [[nodiscard]] float raw(std::uint16_t entry) const { return raw(std::uint32_t{entry}); }
  [[nodiscard]] static double raw(double entry) { return entry; }

  /// The distance that the sum of two raw values stands for.
  [[nodiscard]] double distance(double raw_sum) const {
    return raw_sum < limit ? (raw_sum - 2 * bias) * unit : infinity;
  }
};

/// The largest entry of four bytes, and any sum that reaches it, means "too far".
inline constexpr std::uint32_t too_far = UINT32_MAX;
inline double whole_distance(std::uint32_t entry) { return entry == too_far ? infinity : entry; }

template <class Entry>
using RawOf = std::conditional_t<sizeof(Entry) <= 2, float, double>;

template <class Entry>
RawOf<Entry> raw_of(Entry entry, const Code& code) {
  if constexpr (sizeof(Entry) <= 2) return code.raw(entry);
  return entry;
}

/// Calls `action` with a value of the type whose size is `entry_bytes`.
template <class Action>
decltype(auto) with_entry(std::uint32_t entry_bytes, Action&& action) {
  if (entry_bytes == 1) return action(std::uint8_t{});
  if (entry_bytes == 2) return action(std::uint16_t{});
  return action(double{});
}

/// The same where entries may be whole numbers too.
template <class Action>
decltype(auto) with_any_entry(std::uint32_t entry_bytes, Action&& action) {
  if (entry_bytes == 4) return action(std::uint32_t{});
  return with_entry(entry_bytes, action);
}

}  // namespace keyportal::index
