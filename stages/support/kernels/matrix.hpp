// Dense matrices of distances, whose rows are whole blocks of vector lanes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>

#include "core/src/index/records/array.hpp"
#include "core/src/index/records/code.hpp"
#include "stages/support/loops.hpp"

namespace keyportal::stages {

using index::backward;
using index::block_entries;
using index::Direction;
using index::forward;

/// The forward direction alone, or both.
inline std::span<const Direction> first_directions(std::size_t count) {
  static constexpr std::array<Direction, 2> both{forward, backward};
  return std::span(both).first(count);
}

/// A lane is a float or a double.
template <class Lane>
inline constexpr Lane unreached = std::numeric_limits<Lane>::infinity();

/// Or, where an absolute error will do, a whole number of units. Twice as many of these fit into a
/// vector, so their rows are whole pairs of blocks. The sum of two never overflows.
using Units = std::uint16_t;
template <>
inline constexpr Units unreached<Units> = 0x7fff;

template <class Lane>
inline constexpr std::size_t most_lanes = sizeof(Lane) == 2 ? 2 * block_entries : block_entries;

/// A table of kernels for floats, and one for doubles.
template <template <class> class Kernels>
using ForLanes = std::pair<const Kernels<float>*, const Kernels<double>*>;

template <class Lane, template <class> class Kernels>
const Kernels<Lane>& for_lane(const ForLanes<Kernels>& both) {
  return *std::get<const Kernels<Lane>*>(both);
}

constexpr std::size_t blocks_for(std::size_t columns) {
  return (columns + block_entries - 1) / block_entries;
}
/// Of a bitmap with a bit for each block.
constexpr std::size_t words_for(std::size_t columns) { return (blocks_for(columns) + 63) / 64; }
constexpr std::size_t padded(std::size_t columns) { return blocks_for(columns) * block_entries; }

/// Rows that lie `stride` lanes apart.
template <class Lane>
struct Rows {
  Lane* data = nullptr;
  std::size_t stride = 0;

  Lane* operator[](std::size_t row) const { return data + row * stride; }
  [[nodiscard]] Rows from(std::size_t row, std::size_t column = 0) const {
    return {data + row * stride + column, stride};
  }
};

/// Calls body(begin, end) for ranges of rows that each make a task's worth of plain copying.
template <class Body>
void for_rows(Executor& executor, std::size_t rows, std::size_t columns, const Body& body) {
  constexpr std::size_t lanes_a_task = 16 * pass_grain;
  if (rows * columns <= lanes_a_task) return body(std::size_t{0}, rows);
  for_ranges(executor, rows, lanes_a_task / columns + 1, body);
}

/// `rows` rows of at least `columns` lanes, unset at first.
template <class Lane>
Rows<Lane> take_rows(Workspace& workspace, std::size_t rows, std::size_t columns) {
  return {workspace.take<Lane>(rows * padded(columns)).data(), padded(columns)};
}

}  // namespace keyportal::stages
