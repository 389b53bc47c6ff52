// Columns of numbers as arrays of a source section.
#pragma once

#include "core/src/file/number_column.hpp"
#include "core/src/file/pieces.hpp"

namespace keyportal::file {

static_assert(items_a_piece % numbers_a_block == 0);

/// An array of value(i), which has no carry.
template <class Value>
PieceWriter::Write column_of(const Value& value) {
  return [=](std::size_t begin, std::size_t end, ByteWriter& out) {
    write_numbers(out, begin, end, value);
    return 0;
  };
}

template <class Value>
void read_column(PieceReader& in, std::size_t count, const Value& value) {
  in.read(count, [&](std::size_t begin, std::size_t end, ByteReader& piece, auto /*carry*/) {
    read_numbers(piece, begin, end, value);
    return 0;
  });
}

}  // namespace keyportal::file
