#include "stages/support/kernels/blocks.hpp"

#include <type_traits>

#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stages/support/kernels/blocks.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyportal::stages::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lane>
using Tag = hn::CappedTag<Lane, block_entries>;

template <class Lane>
HWY_INLINE bool any_within(const Lane* block, Lane bound) {
  const Tag<Lane> tag;
  auto least = hn::LoadU(tag, block);
  for (std::size_t i = hn::Lanes(tag); i < block_entries; i += hn::Lanes(tag)) {
    least = hn::Min(least, hn::LoadU(tag, block + i));
  }
  return !hn::AllFalse(tag, hn::Le(least, hn::Set(tag, bound)));
}

template <class Lane>
std::size_t within(const Lane* const* rows, std::span<const std::uint32_t> chosen,
                   std::size_t blocks, Lane bound, std::uint16_t* out) {
  std::size_t count = 0;
  for (std::size_t block = 0; block < blocks; ++block) {
    for (const std::uint32_t row : chosen) {
      if (!any_within(rows[row] + block * block_entries, bound)) continue;
      out[count++] = block;
      break;
    }
  }
  return count;
}

template <class Lane>
void gather(const Lane* const* rows, std::span<const std::uint32_t> chosen,
            std::span<const std::uint16_t> blocks, Rows<Lane> out) {
  const Tag<Lane> tag;
  for (std::size_t row = 0; row < chosen.size(); ++row) {
    const Lane* from = rows[chosen[row]];
    Lane* to = out[row];
    for (const std::size_t block : blocks) {
      for (std::size_t i = 0; i < block_entries; i += hn::Lanes(tag)) {
        hn::StoreU(hn::LoadU(tag, from + block * block_entries + i), tag, to + i);
      }
      to += block_entries;
    }
  }
}

template <class Lane>
void gather_rows(Rows<Lane> from, std::span<const std::uint32_t> chosen, std::size_t columns,
                 Rows<Lane> out) {
  const Tag<Lane> tag;
  for (std::size_t row = 0; row < chosen.size(); ++row) {
    for (std::size_t column = 0; column < out.stride; column += hn::Lanes(tag)) {
      hn::StoreU(column < columns ? hn::LoadU(tag, from[chosen[row]] + column)
                                  : hn::Set(tag, unreached<Lane>),
                 tag, out[row] + column);
    }
  }
}

template <class Lane>
void least_of_rows(Rows<Lane> rows, std::size_t first, std::span<const std::uint32_t> chosen,
                   Lane* out) {
  const Tag<Lane> tag;
  for (std::size_t column = 0; column < rows.stride; column += hn::Lanes(tag)) {
    auto least = hn::Set(tag, unreached<Lane>);
    for (const std::uint32_t row : chosen) {
      least = hn::Min(least, hn::LoadU(tag, rows[row - first] + column));
    }
    hn::StoreU(least, tag, out + column);
  }
}

template <class Lane>
std::size_t count_within(const Lane* row, std::size_t columns, Lane bound) {
  const Tag<Lane> tag;
  std::size_t count = 0;
  for (std::size_t column = 0; column < columns; column += hn::Lanes(tag)) {
    const auto near = hn::Le(hn::LoadU(tag, row + column), hn::Set(tag, bound));
    count += hn::CountTrue(
        tag, hn::And(near, hn::FirstN(tag, std::min(columns - column, hn::Lanes(tag)))));
  }
  return count;
}

template <class Lane>
void copy_square(Rows<Lane> from, std::size_t size, Rows<Lane> to) {
#if HWY_MEM_OPS_MIGHT_FAULT
  for (std::size_t row = 0; row < size; ++row) std::copy_n(from[row], size, to[row]);
#else
  const Tag<Lane> tag;
  for (std::size_t column = 0; column < size; column += hn::Lanes(tag)) {
    const auto inside = hn::FirstN(tag, std::min(size - column, hn::Lanes(tag)));
    for (std::size_t row = 0; row < size; ++row) {
      hn::BlendedStore(hn::MaskedLoad(inside, tag, from[row] + column), inside, tag,
                       to[row] + column);
    }
  }
#endif
}

template <class Lane>
void pad(Rows<Lane> rows, std::size_t count, std::size_t first, std::size_t end) {
  const Tag<Lane> tag;
  const std::size_t lanes = hn::Lanes(tag);
  for (std::size_t column = first / lanes * lanes; column < end; column += lanes) {
    const auto kept = hn::FirstN(tag, first - std::min(first, column));
    for (std::size_t row = 0; row < count; ++row) {
      Lane* at = rows[row] + column;
      hn::StoreU(hn::IfThenElse(kept, hn::LoadU(tag, at), hn::Set(tag, unreached<Lane>)), tag, at);
    }
  }
}

template <class Lane>
HWY_INLINE auto load_within(const Lane* lanes, Lane cut_off) {
  const Tag<Lane> tag;
  const auto all = hn::LoadU(tag, lanes);
  return hn::IfThenElse(hn::Le(all, hn::Set(tag, cut_off)), all, hn::Set(tag, unreached<Lane>));
}

template <class Lane>
bool replace(Lane* to, const Lane* from, Lane cut_off) {
  const Tag<Lane> tag;
  bool same = true;
  for (std::size_t i = 0; i < block_entries; i += hn::Lanes(tag)) {
    const auto now = load_within(from + i, cut_off);
    same &= hn::AllTrue(tag, hn::Eq(now, hn::LoadU(tag, to + i)));
    hn::StoreU(now, tag, to + i);
  }
  return !same;
}

HWY_INLINE auto load_floats(const float* lanes) { return hn::LoadU(Tag<float>(), lanes); }
HWY_INLINE auto load_floats(const Units* lanes) {
  const auto units = hn::LoadU(hn::Rebind<Units, Tag<float>>(), lanes);
  return hn::ConvertTo(Tag<float>(), hn::PromoteTo(hn::RebindToSigned<Tag<float>>(), units));
}

/// Encoder::entry, in lanes.
template <class Entry, class Lane>
HWY_INLINE void encode_floats(const Lane* lanes, float factor, const Encoder& encoder, Entry* out) {
  const Tag<float> floats;
  const hn::RebindToSigned<Tag<float>> words;
  const hn::Rebind<Entry, Tag<float>> entries;
  for (std::size_t i = 0; i < block_entries; i += hn::Lanes(floats)) {
    const auto scaled = hn::Add(hn::Mul(load_floats(lanes + i), hn::Set(floats, factor)),
                                hn::Set(floats, encoder.offset));
    const auto above = hn::Sub(hn::BitCast(words, scaled), hn::Set(words, encoder.origin));
    const auto bits = hn::Min(hn::Max(above, hn::Zero(words)), hn::Set(words, encoder.top));
    const auto steps = hn::Mul(hn::ConvertTo(floats, bits), hn::Set(floats, encoder.per_step));
    const auto rounded = hn::Add(steps, hn::Set(floats, Encoder::whole));
    hn::StoreU(hn::TruncateTo(entries, hn::BitCast(hn::RebindToUnsigned<Tag<float>>(), rounded)),
               entries, out + i);
  }
}

template <class Entry, class Lane>
HWY_INLINE void encode_block(const Lane* lanes, const Encoder& encoder, Entry* out) {
  if constexpr (std::is_same_v<Entry, double>) {
    for (std::size_t i = 0; i < block_entries; ++i) out[i] = lanes[i] * encoder.factor;
  } else if constexpr (std::is_same_v<Entry, std::uint32_t>) {
    // Only signed numbers convert in every kind of vector.
    for (std::size_t i = 0; i < block_entries; ++i) {
      const double distance = lanes[i] < double{index::too_far} ? lanes[i] : double{index::too_far};
      out[i] =
          static_cast<std::uint32_t>(static_cast<std::int32_t>(distance - 0x1p31)) + (1U << 31);
    }
  } else if constexpr (std::is_same_v<Lane, double>) {
    float scaled[block_entries];
    for (std::size_t i = 0; i < block_entries; ++i) scaled[i] = encoder.scaled(lanes[i]);
    encode_floats(scaled, 1, encoder, out);
  } else {
    encode_floats(lanes, encoder.factor, encoder, out);
  }
}

/// These take the encoder by value, so that the compiler need not read it again after each store.
template <class Entry, class Lane>
void encode_as(const Lane* row, std::size_t blocks, const Encoder encoder, Entry* out) {
  for (std::size_t i = 0; i < blocks * block_entries; i += block_entries) {
    encode_block(row + i, encoder, out + i);
  }
}

template <class Entry, class Lane>
std::size_t encode_within_as(const Lane* row, std::span<const std::uint16_t> numbers, Lane bound,
                             Lane cut_off, const Encoder encoder, Entry* out,
                             std::uint64_t* bitmap) {
  std::size_t count = 0;
  for (std::size_t first = 0; first < numbers.size(); first += 64) {
    // The blocks are sifted without a branch, which the processor could not predict.
    std::uint64_t kept = 0;
    for (std::size_t i = first; i < std::min(first + 64, numbers.size()); ++i)
      kept |= std::uint64_t{any_within(row + i * block_entries, bound)} << i % 64;
    for (; kept != 0; kept &= kept - 1) {
      const std::size_t i = first + std::countr_zero(kept);
      Lane block[block_entries];
      for (std::size_t j = 0; j < block_entries; j += hn::Lanes(Tag<Lane>()))
        hn::StoreU(load_within(row + i * block_entries + j, cut_off), Tag<Lane>(), block + j);
      encode_block(block, encoder, out + count++ * block_entries);
      bitmap[numbers[i] / 64] |= std::uint64_t{1} << numbers[i] % 64;
    }
  }
  return count;
}

template <class Lane>
void encode(const Lane* row, std::size_t blocks, const Encoder& encoder, std::byte* out) {
  index::with_any_entry(encoder.entry_bytes, [&]<class Entry>(Entry) {
    encode_as(row, blocks, encoder, reinterpret_cast<Entry*>(out));
  });
}

template <class Lane>
std::size_t encode_within(const Lane* row, std::span<const std::uint16_t> numbers, Lane bound,
                          Lane cut_off, const Encoder& encoder, std::byte* out,
                          std::uint64_t* bitmap) {
  return index::with_any_entry(encoder.entry_bytes, [&]<class Entry>(Entry) {
    return encode_within_as(row, numbers, bound, cut_off, encoder, reinterpret_cast<Entry*>(out),
                            bitmap);
  });
}

template <class Lane>
void to_units(Rows<Lane> rows, std::size_t count, Lane factor, Rows<Units> out,
              std::size_t skipped) {
  for (std::size_t row = 0; row < count; ++row) {
    for (std::size_t column = 0; column < out.stride; column += block_entries) {
      Units* const to = out[row] + column;
      if (column - skipped >= rows.stride) {
        std::fill_n(to, block_entries, unreached<Units>);
        continue;
      }
      const Lane* const from = rows[row] + (column - skipped);
      // Kept as a loop, it becomes a few vector instructions.
#pragma GCC unroll 1
      for (std::size_t i = 0; i < block_entries; ++i) {
        const Lane units = from[i] * factor;
        constexpr Lane most = unreached<Units> - 1;
        to[i] = static_cast<std::int32_t>(units < most ? units : most) + 1;
      }
    }
  }
}

template <class Lane>
constexpr BlockKernels<Lane> all{within<Lane>,        gather<Lane>,       gather_rows<Lane>,
                                 least_of_rows<Lane>, count_within<Lane>, copy_square<Lane>,
                                 pad<Lane>,           encode<Lane>,       encode_within<Lane>,
                                 replace<Lane>,       to_units<Lane>};

}  // namespace

ForLanes<BlockKernels> all_block_kernels() { return {&all<float>, &all<double>}; }
void encode_unit_blocks(const Units* row, std::size_t blocks, const Encoder& encoder,
                        std::uint8_t* out) {
  encode_as(row, blocks, encoder, out);
}

}  // namespace keyportal::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::stages {

HWY_EXPORT(all_block_kernels);
HWY_EXPORT(encode_unit_blocks);

void encode_units(std::span<const Units> row, const Encoder& encoder, std::uint8_t* out) {
  const std::size_t whole = row.size() / block_entries * block_entries;
  HWY_DYNAMIC_DISPATCH(encode_unit_blocks)(row.data(), whole / block_entries, encoder, out);
  for (std::size_t i = whole; i < row.size(); ++i) out[i] = encoder.entry(row[i]);
}

ForLanes<BlockKernels> best_block_kernels() { return HWY_DYNAMIC_DISPATCH(all_block_kernels)(); }

}  // namespace keyportal::stages
#endif
