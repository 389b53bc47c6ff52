// The bytes of a matrix file, piece by piece.
#pragma once

#include <cstdint>
#include <keyportal/matrix.hpp>

namespace keyportal::matrix {

struct Shape {
  const Oracle& oracle;
  std::span<const Vertex> sources;
  std::span<const Vertex> targets;

  [[nodiscard]] std::uint64_t cells() const { return sources.size() * targets.size(); }
};

/// All that comes before the first cell's row.
std::string encode_head(const Shape& shape, MatrixFormat format);

/// A run of cells, counted row by row from `first`. It may begin and end within a row.
std::string encode_cells(const Shape& shape, MatrixFormat format, std::uint64_t first,
                         std::span<const double> cells);

}  // namespace keyportal::matrix
