// Dense matrices of distances, whose rows are whole blocks of vector lanes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <memory>

#include "core/src/index/code.hpp"
#include "stages/loops.hpp"

namespace keyportal::stages {

using index::block_entries;

/// A lane is a float or a double.
template <class Lane>
inline constexpr Lane unreached = std::numeric_limits<Lane>::infinity();

constexpr std::size_t blocks_for(std::size_t columns) {
  return (columns + block_entries - 1) / block_entries;
}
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

/// How many rows of this length make a task's worth of plain copying.
constexpr std::size_t rows_a_task(std::size_t columns) {
  return 4 * pass_grain / (columns + 1) + 1;
}

template <class Lane>
void fill_unreached(Rows<Lane> rows, std::size_t count, Executor& executor) {
  for_ranges(executor, count, rows_a_task(rows.stride), [&](std::size_t begin, std::size_t end) {
    std::fill(rows[begin], rows[end], unreached<Lane>);
  });
}

/// Working memory for `rows` rows of at least `columns` lanes, unset at first.
template <class Lane>
class Matrix : public Rows<Lane> {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns, Executor& executor) {
    constexpr std::size_t line = 64;
    const std::size_t bytes = rows * padded(columns) * sizeof(Lane);
    if (bytes > 256 * 1024) {
      charge_ = Charge(executor.memory(), bytes, "the distances among a separator's vertices");
    }
    std::size_t room = bytes + line;
    storage_ = std::make_unique_for_overwrite<std::byte[]>(room);
    void* start = storage_.get();
    this->data = static_cast<Lane*>(std::align(line, bytes, start, room));
    this->stride = padded(columns);
  }

 private:
  Charge charge_;
  std::unique_ptr<std::byte[]> storage_;
};

}  // namespace keyportal::stages
