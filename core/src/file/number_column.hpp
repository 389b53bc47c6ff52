// A lossless code for lengths and coordinates. Each block of values takes the first form that
// gives back every bit: decimals as differences, a short palette, floats, or doubles.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/src/file/byte_stream.hpp"

namespace keyportal::file {

void write_numbers(ByteWriter& out, std::span<const double> values);
/// Each value takes a byte or more, so `count` is checked before anything is allocated.
std::vector<double> read_numbers(ByteReader& in, std::size_t count);

}  // namespace keyportal::file
