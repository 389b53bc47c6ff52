// Entries of each width in vector lanes. Like Highway's own headers, this one is read once for each
// instruction set.
#if defined(KEYPORTAL_ENTRY_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef KEYPORTAL_ENTRY_LANES
#undef KEYPORTAL_ENTRY_LANES
#else
#define KEYPORTAL_ENTRY_LANES
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <type_traits>

#include "core/src/index/records/code.hpp"

HWY_BEFORE_NAMESPACE();
namespace keyportal::index::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Entry>
struct EntryLanes {
  static constexpr bool coded = sizeof(Entry) <= 2;
  static constexpr bool whole = sizeof(Entry) == 4;
  /// What entries are added up as.
  using Raw = std::conditional_t<coded, float, Entry>;
  using Tag = hn::CappedTag<Raw, block_entries>;
  using Vector = hn::Vec<Tag>;

  static HWY_INLINE Vector load(const Entry* entries, const Code& code) {
    if constexpr (coded) {
      const hn::RebindToUnsigned<Tag> words;
      const auto wide = hn::PromoteTo(words, hn::LoadU(hn::Rebind<Entry, Tag>(), entries));
      return hn::BitCast(
          Tag(), hn::Add(hn::Mul(wide, hn::Set(words, code.step)), hn::Set(words, code.base)));
    } else {
      return hn::LoadU(Tag(), entries);
    }
  }

  /// Whole numbers stop at `too_far`.
  static HWY_INLINE Vector add(Vector a, Vector b) {
    if constexpr (whole) a = hn::Min(a, hn::Not(b));
    return hn::Add(a, b);
  }

  static HWY_INLINE Vector unreached() {
    return hn::Set(Tag(), static_cast<Raw>(whole ? too_far : infinity));
  }

  /// A block's worth of lower limits, which let the first `shared` sums pass and no other.
  static HWY_INLINE const Raw* floors(std::uint32_t shared) {
    static constexpr auto steps = [] {
      std::array<Raw, 2 * block_entries> all{};
      std::fill(all.begin() + block_entries, all.end(),
                static_cast<Raw>(whole ? too_far : infinity));
      return all;
    }();
    return &steps[block_entries - shared];
  }

  /// What the least of these sums stands for.
  static HWY_INLINE double distance(Vector sums, const Code& code) {
    const Raw least = hn::GetLane(hn::MinOfLanes(Tag(), sums));
    if constexpr (whole) return whole_distance(least);
    return code.distance(least);
  }
};

}  // namespace keyportal::index::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
