// Products that leave sums out, against the plain loop.
#include <random>

#include "stages/support/kernels/dominance.hpp"
#include "stages/support/kernels/min_plus.hpp"
#include "tests/stages/serial_executor.hpp"
#include "tests/support/catch.hpp"

namespace keyportal::stages {
namespace {

/// Distances from the points of a line to points scattered beside it, a few of them unreached.
template <class Lane>
std::vector<Lane> distances_from_a_line(std::size_t inner, std::size_t columns) {
  std::mt19937 random(3);
  std::vector<Lane> rows(inner * columns);
  for (std::size_t column = 0; column < columns; ++column) {
    const int along = static_cast<int>(column * inner / columns + random() % 20);
    const unsigned across = random() % 300;
    for (std::size_t k = 0; k < inner; ++k) {
      const unsigned distance = across + 9 * std::abs(along - static_cast<int>(k)) + random() % 7;
      rows[k * columns + column] = random() % 4000 == 0 ? unreached<Lane> : distance;
    }
  }
  return rows;
}

template <class Lane>
std::vector<Lane> plain_square(const std::vector<Lane>& rows, std::size_t columns, Lane start) {
  std::vector<Lane> out(columns * columns, start);
  for (std::size_t first = 0; first < rows.size(); first += columns) {
    for (std::size_t cell = 0; cell < out.size(); ++cell) {
      out[cell] =
          std::min<Lane>(out[cell], rows[first + cell / columns] + rows[first + cell % columns]);
    }
  }
  return out;
}

TEST_CASE("Leaving out dominated rows changes no entry of a product") {
  constexpr std::size_t inner = 170;
  constexpr std::size_t columns = 160;
  std::vector<Units> known = distances_from_a_line<Units>(inner, columns);
  std::vector<Units> out(columns * columns, 1500);
  const Rows<Units> rows{known.data(), columns};
  SerialExecutor executor;
  for (std::size_t first = 0; first < columns; first += 32) {
    sifted_min_plus(
        {{&out[first * columns], columns}, rows.from(0, first), rows, 32, inner, columns},
        executor.scratch());
  }
  CHECK((out == plain_square<Units>(known, columns, 1500)));
}

TEST_CASE("Half of a square product, mirrored, is the whole") {
  constexpr std::size_t inner = 45;
  constexpr std::size_t columns = 208;
  std::vector<float> known = distances_from_a_line<float>(inner, columns);
  SerialExecutor executor;
  for (const bool overwrite : {false, true}) {
    std::vector<float> out(columns * columns, 500);
    lower_by_square<float>({out.data(), columns}, {known.data(), columns}, columns, inner,
                           overwrite, executor);
    CHECK((out == plain_square<float>(known, columns, overwrite ? unreached<float> : 500)));
  }
}

}  // namespace
}  // namespace keyportal::stages
