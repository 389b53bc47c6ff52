// A matrix that is streamed takes a band of rows at a time, which is then encoded in runs of cells,
// in parallel.
#include <algorithm>
#include <keyportal/errors.hpp>
#include <keyportal/matrix.hpp>
#include <memory>

#include "core/src/file/atomic_file.hpp"
#include "pipeline/matrix/encoding.hpp"
#include "pipeline/matrix/in_order.hpp"
#include "pipeline/matrix/tiles.hpp"

namespace keyportal {
namespace matrix {
namespace {

using Write = std::function<void(std::string_view)>;

constexpr std::uint64_t cells_per_band = std::uint64_t{1} << 22;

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
