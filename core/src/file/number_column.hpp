// A lossless code for lengths and coordinates. Each block of values takes the first form that
// gives back every bit: decimals as differences, a short palette, floats, or doubles.
#pragma once

#include <array>
#include <cstddef>
#include <span>

#include "core/src/file/byte_stream.hpp"

namespace keyportal::file {

inline constexpr std::size_t numbers_a_block = 256;

void write_block(ByteWriter& out, std::span<const double> block);
/// Each value takes a byte or more.
void read_block(ByteReader& in, std::span<double> block);

/// Writes value(i) for each i from `begin` to `end`.
template <class Value>
void write_numbers(ByteWriter& out, std::size_t begin, std::size_t end, const Value& value) {
  std::array<double, numbers_a_block> block;
  for (; begin < end; begin += block.size()) {
    const std::size_t count = std::min(block.size(), end - begin);
    for (std::size_t i = 0; i < count; ++i) block[i] = value(begin + i);
    write_block(out, std::span(block).first(count));
  }
}

/// Sets value(i), which returns a reference.
template <class Value>
void read_numbers(ByteReader& in, std::size_t begin, std::size_t end, const Value& value) {
  std::array<double, numbers_a_block> block;
  for (; begin < end; begin += block.size()) {
    const std::size_t count = std::min(block.size(), end - begin);
    read_block(in, std::span(block).first(count));
    for (std::size_t i = 0; i < count; ++i) value(begin + i) = block[i];
  }
}

}  // namespace keyportal::file
