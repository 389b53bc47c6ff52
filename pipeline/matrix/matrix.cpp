// A matrix is computed in tiles, in parallel. One that is streamed takes a band of rows at a time,
// which is then encoded in runs of cells, in parallel too.
#include <algorithm>
#include <cmath>
#include <keyportal/errors.hpp>
#include <keyportal/matrix.hpp>
#include <memory>

#include "core/src/file/atomic_file.hpp"
#include "core/src/questions/site.hpp"
#include "pipeline/matrix/encoding.hpp"
#include "pipeline/matrix/in_order.hpp"

namespace keyportal {
namespace matrix {
namespace {

using Write = std::function<void(std::string_view)>;
/// Gets the cells that are done so far.
using Report = std::function<void(std::uint64_t)>;

/// Starting threads would cost more than computing this many does.
constexpr std::uint64_t cells_per_run = 16384;
constexpr std::uint64_t cells_per_band = std::uint64_t{1} << 22;

/// A larger tile spreads the decoding of its rows over more cells.
struct Tiling {
  std::size_t height;
  std::size_t width;

  Tiling(std::size_t rows, std::size_t columns, std::size_t threads) {
    constexpr std::size_t side = 1024;
    height = std::min(rows, std::max(side, 16 * cells_per_run / columns));
    width = std::min(columns, std::max(side, 16 * cells_per_run / rows));
    while (rows * columns < threads * height * width && height * width > cells_per_run)
      (height >= width ? height : width) = (std::max(height, width) + 1) / 2;
  }
};

void fill_tile(const Shape& shape, std::size_t row, std::size_t height, std::size_t column,
               std::size_t width, double* out) {
  const std::size_t stride = shape.targets.size();
  if (shape.sources.locations.empty()) {
    return vertex_matrix(shape.oracle, shape.sources.vertices.subspan(row, height),
                         shape.targets.vertices.subspan(column, width), out, stride);
  }
  const Graph& graph = shape.oracle.graph();
  site_matrix(shape.oracle,
              sites_of(graph, shape.sources.locations.subspan(row, height), index::forward),
              sites_of(graph, shape.targets.locations.subspan(column, width), index::backward), out,
              stride);
}

/// Fills `cells` with the rows from `first_row` on.
void fill_rows(const Shape& shape, std::size_t first_row, std::span<double> cells, bool integers,
               const OrderedWork& work, const Report& report) {
  const std::size_t columns = shape.targets.size();
  const std::size_t rows = cells.size() / columns;
  const Tiling tiling(rows, columns, work.threads());
  const std::size_t across = (columns + tiling.width - 1) / tiling.width;
  std::uint64_t done = 0;
  work.run((rows + tiling.height - 1) / tiling.height * across, [&](std::size_t tile) {
    const std::size_t row = tile / across * tiling.height;
    const std::size_t column = tile % across * tiling.width;
    const std::size_t height = std::min(tiling.height, rows - row);
    const std::size_t width = std::min(tiling.width, columns - column);
    double* const corner = &cells[row * columns + column];
    fill_tile(shape, first_row + row, height, column, width, corner);
    for (std::size_t i = 0; integers && i < height; ++i) {
      for (double& cell : std::span(corner + i * columns, width)) cell = std::ceil(cell);
    }
    return [&, count = height * width] { report(done += count); };
  });
}

Report report_of(const Shape& shape, const MatrixOptions& options) {
  return [&](std::uint64_t done) {
    if (options.progress) options.progress(static_cast<double>(done) / shape.cells());
  };
}

void fill(const Shape& shape, std::span<double> cells, const MatrixOptions& options) {
  if (cells.size() != shape.cells()) {
    throw UsageError("the matrix needs " + std::to_string(shape.cells()) + " cells, not " +
                     std::to_string(cells.size()));
  }
  if (cells.empty()) return;
  OrderedWork work(options, cells.size() > cells_per_run);
  work.execute(
      [&] { fill_rows(shape, 0, cells, options.integers, work, report_of(shape, options)); });
}

void stream_bands(const Shape& shape, MatrixFormat format, const Write& write,
                  const MatrixOptions& options) {
  const std::size_t columns = shape.targets.size();
  const std::size_t rows =
      std::clamp<std::size_t>(cells_per_band / columns, 1, shape.sources.size());
  const auto band = std::make_unique_for_overwrite<double[]>(rows * columns);
  const Report report = report_of(shape, options);
  OrderedWork work(options, shape.cells() > cells_per_run);
  work.execute([&] {
    for (std::uint64_t first = 0; first < shape.cells(); first += rows * columns) {
      const std::span cells(band.get(),
                            std::min<std::uint64_t>(rows * columns, shape.cells() - first));
      fill_rows(shape, first / columns, cells, options.integers, work,
                [](std::uint64_t /*done*/) {});
      work.run((cells.size() + cells_per_run - 1) / cells_per_run, [&](std::size_t run) {
        const std::size_t begin = run * cells_per_run;
        const std::size_t count = std::min<std::size_t>(cells_per_run, cells.size() - begin);
        return [&, done = first + begin + count,
                bytes = encode_cells(shape, format, first + begin, cells.subspan(begin, count))] {
          write(bytes);
          report(done);
        };
      });
    }
  });
}

void stream(const Shape& shape, MatrixFormat format, const Write& write,
            const MatrixOptions& options) {
  for (const Side& side : {shape.sources, shape.targets}) {
    if (!side.names.empty() && side.names.size() != side.size())
      throw UsageError("the locations of a matrix have a name each, or none");
  }
  write(encode_head(shape, format));
  if (shape.cells() > 0) stream_bands(shape, format, write, options);
  if (const std::string end = encode_end(format); !end.empty()) write(end);
}

void save(const Shape& shape, MatrixFormat format, const std::filesystem::path& path,
          const MatrixOptions& options) {
  file::AtomicFile output(path);
  stream(
      shape, format, [&output](std::string_view bytes) { output.write(bytes); }, options);
  output.commit();
}

Side side_of(const NamedLocations& named) { return {{}, named.locations, named.names}; }

}  // namespace
}  // namespace matrix

void distance_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                     std::span<const Vertex> targets, std::span<double> cells,
                     const MatrixOptions& options) {
  matrix::fill({oracle, {sources}, {targets}}, cells, options);
}

void stream_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                   std::span<const Vertex> targets, MatrixFormat format, const matrix::Write& write,
                   const MatrixOptions& options) {
  matrix::stream({oracle, {sources}, {targets}}, format, write, options);
}

void save_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                 std::span<const Vertex> targets, MatrixFormat format,
                 const std::filesystem::path& path, const MatrixOptions& options) {
  matrix::save({oracle, {sources}, {targets}}, format, path, options);
}

void location_matrix(const Oracle& oracle, std::span<const Location> sources,
                     std::span<const Location> targets, std::span<double> cells,
                     const MatrixOptions& options) {
  matrix::fill({oracle, {{}, sources}, {{}, targets}}, cells, options);
}

void stream_location_matrix(const Oracle& oracle, const NamedLocations& sources,
                            const NamedLocations& targets, MatrixFormat format,
                            const matrix::Write& write, const MatrixOptions& options) {
  matrix::stream({oracle, matrix::side_of(sources), matrix::side_of(targets)}, format, write,
                 options);
}

void save_location_matrix(const Oracle& oracle, const NamedLocations& sources,
                          const NamedLocations& targets, MatrixFormat format,
                          const std::filesystem::path& path, const MatrixOptions& options) {
  matrix::save({oracle, matrix::side_of(sources), matrix::side_of(targets)}, format, path, options);
}

}  // namespace keyportal
