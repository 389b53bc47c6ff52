#include "stages/lanes/blocks.hpp"

#include <type_traits>

#include "core/src/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stages/lanes/blocks.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace keyportal::stages::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

template <class Lane>
using Tag = hn::CappedTag<Lane, block_entries>;

template <class Lane>
std::size_t within(Rows<Lane> rows, std::span<const std::uint32_t> chosen, std::size_t blocks,
                   Lane bound, std::uint16_t* out) {
  const Tag<Lane> tag;
  std::size_t count = 0;
  for (std::size_t block = 0; block < blocks; ++block) {
    auto least = hn::Set(tag, unreached<Lane>);
    for (const std::uint32_t row : chosen) {
      for (std::size_t i = 0; i < block_entries; i += hn::Lanes(tag)) {
        least = hn::Min(least, hn::LoadU(tag, rows[row] + block * block_entries + i));
      }
    }
    out[count] = block;
    count += hn::AllFalse(tag, hn::Le(least, hn::Set(tag, bound))) ? 0 : 1;
  }
  return count;
}

template <class Lane>
void gather(Rows<Lane> rows, std::span<const std::uint32_t> chosen,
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

/// Encoder::entry, in lanes. The quotient is within one of the true one, and is then set right.
template <class Entry>
HWY_INLINE void encode_block(const float* lanes, float scale, const Encoder& encoder, Entry* out) {
  const Tag<float> floats;
  const hn::RebindToSigned<Tag<float>> words;
  const hn::Rebind<Entry, Tag<float>> entries;
  const auto step = hn::Set(words, encoder.step);
  for (std::size_t i = 0; i < block_entries; i += hn::Lanes(floats)) {
    const auto scaled = hn::Add(hn::Mul(hn::LoadU(floats, lanes + i), hn::Set(floats, scale)),
                                hn::Set(floats, encoder.offset));
    const auto above = hn::Sub(hn::BitCast(words, scaled), hn::Set(words, encoder.origin));
    const auto bits = hn::Min(hn::Max(above, hn::Zero(words)), hn::Set(words, encoder.top));
    const auto near =
        hn::NearestInt(hn::Mul(hn::ConvertTo(floats, bits), hn::Set(floats, encoder.per_step)));
    const auto up = hn::Sub(near, hn::VecFromMask(words, hn::Lt(hn::Mul(near, step), bits)));
    hn::StoreU(hn::DemoteTo(entries, up), entries, out + i);
  }
}

template <class Entry, class Lane>
void encode_as(const Lane* row, std::span<const std::uint16_t> blocks, const Encoder encoder,
               Entry* out) {
  for (const std::size_t block : blocks) {
    const Lane* lanes = row + block * block_entries;
    if constexpr (std::is_same_v<Entry, double>) {
      for (std::size_t i = 0; i < block_entries; ++i) out[i] = lanes[i] * encoder.scale;
    } else if constexpr (std::is_same_v<Lane, double>) {
      float scaled[block_entries];
      for (std::size_t i = 0; i < block_entries; ++i) scaled[i] = encoder.scaled(lanes[i]);
      encode_block(scaled, 1, encoder, out);
    } else {
      encode_block(lanes, encoder.scale, encoder, out);
    }
    out += block_entries;
  }
}

template <class Lane>
void encode(const Lane* row, std::span<const std::uint16_t> blocks, const Encoder& encoder,
            std::byte* out) {
  index::with_entry(encoder.entry_bytes, [&]<class Entry>(Entry) {
    encode_as(row, blocks, encoder, reinterpret_cast<Entry*>(out));
  });
}

}  // namespace

BlockKernels<float> float_kernels() { return {within<float>, gather<float>, encode<float>}; }
BlockKernels<double> double_kernels() { return {within<double>, gather<double>, encode<double>}; }

}  // namespace keyportal::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace keyportal::stages {

HWY_EXPORT(float_kernels);
HWY_EXPORT(double_kernels);

template <>
BlockKernels<float> block_kernels() {
  return HWY_DYNAMIC_DISPATCH(float_kernels)();
}

template <>
BlockKernels<double> block_kernels() {
  return HWY_DYNAMIC_DISPATCH(double_kernels)();
}

}  // namespace keyportal::stages
#endif
