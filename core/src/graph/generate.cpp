// A terrain of fractal value noise: octaves of smoothly blended random heights, each with half the
// wavelength and a little over half the projection of the last. A height depends only on its place
// and the seed, so a larger terrain is more of the same land, and no steeper or flatter.
#include <fmt/core.h>

#include <keyportal/errors.hpp>
#include <keyportal/generate.hpp>

#include "core/src/graph/geometry.hpp"
#include "core/src/graph/grid.hpp"
#include "core/src/graph/id_table.hpp"

namespace keyportal {
namespace {

constexpr double cell_metres = 10;
constexpr int longest_wavelength_bits = 8;
constexpr double largest_relief_metres = 900;
constexpr double relief_ratio = 0.55;
constexpr std::uint64_t most_vertices = std::uint64_t{1} << 31;

/// From 0 to 1.
double lattice_value(std::uint64_t x, std::uint64_t y, std::uint64_t seed) {
  return static_cast<double>(mix_bits(seed + (y << 32 | x)) >> 11) * 0x1p-53;
}

double blend(double from, double to, double part) {
  return from + (to - from) * part * part * (3 - 2 * part);
}

double noise(std::uint32_t column, std::uint32_t row, int wavelength_bits, std::uint64_t seed) {
  const std::uint32_t wavelength = 1U << wavelength_bits;
  const std::uint32_t x = column >> wavelength_bits;
  const std::uint32_t y = row >> wavelength_bits;
  const double across = static_cast<double>(column % wavelength) / wavelength;
  const double down = static_cast<double>(row % wavelength) / wavelength;
  return blend(blend(lattice_value(x, y, seed), lattice_value(x + 1, y, seed), across),
               blend(lattice_value(x, y + 1, seed), lattice_value(x + 1, y + 1, seed), across),
               down);
}

double height(std::uint32_t column, std::uint32_t row, std::uint64_t seed) {
  double sum = 0;
  double projection = largest_relief_metres;
  for (int bits = longest_wavelength_bits; bits >= 0; --bits) {
    seed = mix_bits(seed + 1);
    sum += projection * noise(column, row, bits, seed);
    projection *= relief_ratio;
  }
  return sum;
}

Coordinates terrain_points(std::uint32_t count, std::uint32_t columns, std::uint64_t seed) {
  Coordinates points{.dimensions = 3};
  points.values.reserve(std::size_t{3} * count);
  for (std::uint32_t vertex = 0; vertex < count; ++vertex) {
    const std::uint32_t column = vertex % columns;
    const std::uint32_t row = vertex / columns;
    points.values.insert(points.values.end(),
                         {column * cell_metres, row * cell_metres, height(column, row, seed)});
  }
  return points;
}

Graph terrain(std::uint64_t vertices, std::uint32_t columns, std::uint64_t seed) {
  if (vertices == 0 || vertices > most_vertices) {
    throw UsageError(
        fmt::format("a terrain has 1 to {} vertices, not {}", most_vertices, vertices));
  }
  const auto count = static_cast<std::uint32_t>(vertices);
  GraphParts parts{.ids = VertexIds::range(count),
                   .coordinates = terrain_points(count, columns, seed)};
  const Grid grid(
      columns, count, [](std::size_t /*cell*/) { return true; }, serial_loops());
  const auto length = [&](std::uint32_t u, std::uint32_t v) {
    return euclidean_length(point_of(parts.coordinates, u), point_of(parts.coordinates, v));
  };
  parts.edges.reserve(3 * vertices);
  triangulate(grid, 0, count, length, [&](std::uint32_t u, std::uint32_t v, double metres) {
    parts.edges.push_back({u, v, metres});
  });
  return Graph(std::move(parts));
}

}  // namespace

Graph generate_terrain(TerrainSize size, std::uint64_t seed) {
  return terrain(std::uint64_t{size.rows} * size.columns, size.columns, seed);
}

Graph generate_terrain(std::uint32_t vertices, std::uint64_t seed) {
  return terrain(vertices, static_cast<std::uint32_t>(std::ceil(std::sqrt(vertices))), seed);
}

}  // namespace keyportal
