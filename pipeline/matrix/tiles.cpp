#include "pipeline/matrix/tiles.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/oracle_state.hpp"

namespace keyportal::matrix {
namespace {

/// A larger tile spreads the decoding of its rows over more cells.
struct Tiling {
  std::size_t height;
  std::size_t width;
};

constexpr std::size_t tile_side = 1024;

Tiling any_tiles(std::size_t rows, std::size_t columns, std::size_t threads) {
  std::size_t height = std::min(rows, std::max(tile_side, 16 * cells_per_run / columns));
  std::size_t width = std::min(columns, std::max(tile_side, 16 * cells_per_run / rows));
  while (rows * columns < threads * height * width && height * width > cells_per_run)
    (height >= width ? height : width) = (std::max(height, width) + 1) / 2;
  return {height, width};
}

/// Enough for the threads, though only half of them are computed.
Tiling square_tiles(std::size_t size, std::size_t threads) {
  std::size_t across = (size + tile_side - 1) / tile_side;
  while (across * across + 1 < 2 * threads && size * size > across * across * cells_per_run)
    ++across;
  const std::size_t side = (size + across - 1) / across;
  return {side, side};
}

/// A sum over the ends of two edges may round otherwise when it is turned round.
bool equals_its_transpose(const Request& request) {
  const auto same = [](auto a, auto b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  };
  const auto locations = request.sources.locations;
  return has_symmetric_answers(request.oracle) &&
         same(request.sources.vertices, request.targets.vertices) &&
         same(locations, request.targets.locations) &&
         std::all_of(locations.begin(), locations.end(),
                     [](const Location& at) { return at.from == at.to && at.approach == 0; });
}

void transpose(const double* tile, std::size_t height, std::size_t width, double* out,
               std::size_t stride) {
  constexpr std::size_t line = 8;
  for (std::size_t first = 0; first < width; first += line) {
    for (std::size_t i = 0; i < height; ++i) {
      for (std::size_t j = first; j < std::min(first + line, width); ++j)
        out[j * stride + i] = tile[i * stride + j];
    }
  }
}

std::vector<Site> sites_in(const Graph& graph, const Side& side, std::size_t first,
                           std::size_t count, index::Direction direction) {
  if (side.vertices.empty())
    return sites_of(graph, side.locations.subspan(first, count), direction);
  std::vector<Site> sites;
  for (const Vertex vertex : side.vertices.subspan(first, count)) {
    check_range(vertex, vertex, graph.vertex_count());
    sites.emplace_back(graph, Location::at(vertex), direction);
  }
  return sites;
}

void fill_tile(const Request& request, std::size_t row, std::size_t height, std::size_t column,
               std::size_t width, const MatrixRows& out) {
  if (request.sources.locations.empty() && out.metres == nullptr) {
    return vertex_matrix(request.oracle, request.sources.vertices.subspan(row, height),
                         request.targets.vertices.subspan(column, width), out.distances,
                         out.stride);
  }
  const Graph& graph = request.oracle.graph();
  site_matrix(request.oracle, sites_in(graph, request.sources, row, height, index::forward),
              sites_in(graph, request.targets, column, width, index::backward), out);
}

void round_up(double* tile, std::size_t height, std::size_t width, std::size_t stride) {
  for (std::size_t i = 0; tile != nullptr && i < height; ++i) {
    for (double& cell : std::span(tile + i * stride, width)) cell = std::ceil(cell);
  }
}

}  // namespace

void fill_rows(const Request& request, std::size_t first_row, std::size_t rows,
               const MatrixRows& out, bool integers, const OrderedWork& work,
               const Report& report) {
  const std::size_t columns = request.targets.size();
  const bool mirrored = rows == columns && out.metres == nullptr && equals_its_transpose(request);
  const Tiling tiling =
      mirrored ? square_tiles(rows, work.threads()) : any_tiles(rows, columns, work.threads());
  std::vector<std::array<std::size_t, 2>> corners;
  for (std::size_t row = 0; row < rows; row += tiling.height) {
    for (std::size_t column = mirrored ? row : 0; column < columns; column += tiling.width)
      corners.push_back({row, column});
  }
  std::uint64_t done = 0;
  work.run(corners.size(), [&](std::size_t tile) {
    const auto [row, column] = corners[tile];
    const std::size_t height = std::min(tiling.height, rows - row);
    const std::size_t width = std::min(tiling.width, columns - column);
    const auto corner_of = [offset = row * columns + column](double* cells) {
      return cells != nullptr ? cells + offset : nullptr;
    };
    const MatrixRows corner{corner_of(out.distances), columns, corner_of(out.metres)};
    fill_tile(request, first_row + row, height, column, width, corner);
    if (integers) {
      round_up(corner.distances, height, width, columns);
      round_up(corner.metres, height, width, columns);
    }
    const bool twice = mirrored && row != column;
    if (twice)
      transpose(corner.distances, height, width, &out.distances[column * columns + row], columns);
    return [&, count = (twice ? 2 : 1) * height * width] { report(done += count); };
  });
}

}  // namespace keyportal::matrix
