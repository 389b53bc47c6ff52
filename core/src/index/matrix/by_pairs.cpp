#include <algorithm>
#include <array>

#include "core/src/index/index.hpp"

namespace keyportal::index {

void Index::matrix(const MatrixTile& tile) const {
  constexpr std::size_t batch = 512;
  std::array<Vertex, batch> sources;
  std::array<Vertex, batch> targets;
  std::array<double*, batch> cells;
  std::array<double, batch> answers;
  std::size_t count = 0;
  const auto ask = [&] {
    distances({sources.data(), count}, {targets.data(), count}, {answers.data(), count});
    for (std::size_t i = 0; i < count; ++i) *cells[i] = answers[i];
    count = 0;
  };
  for (std::size_t row = 0; row < tile.sources.size(); ++row) {
    for (std::size_t column = 0; column < tile.targets.size(); ++column) {
      sources[count] = tile.sources[row];
      targets[count] = tile.targets[column];
      cells[count] = tile.out + row * tile.stride + column;
      if (++count == batch) ask();
    }
  }
  ask();
}

}  // namespace keyportal::index
