// A matrix that is streamed takes a band of rows at a time, which is then encoded in runs of cells,
// in parallel.
#include <algorithm>
#include <keyportal/errors.hpp>
#include <keyportal/matrix.hpp>
#include <memory>

#include "core/src/file/atomic_file.hpp"
#include "core/src/oracle_state.hpp"
#include "pipeline/matrix/encoding.hpp"
#include "pipeline/matrix/in_order.hpp"
#include "pipeline/matrix/tiles.hpp"

namespace keyportal {
namespace matrix {
namespace {

using Write = std::function<void(std::string_view)>;

constexpr std::uint64_t cells_per_band = std::uint64_t{1} << 22;

Report report_of(const Request& request, const MatrixOptions& options) {
  return [&](std::uint64_t done) {
    if (options.progress) options.progress(static_cast<double>(done) / request.cells());
  };
}

void check_size(const Request& request, std::span<const double> cells) {
  if (cells.size() == request.cells()) return;
  throw UsageError("the matrix needs " + std::to_string(request.cells()) + " cells, not " +
                   std::to_string(cells.size()));
}

MatrixRows rows_at(const Request& request, double* cells, const MatrixOptions& options) {
  return {options.metres ? nullptr : cells, request.targets.size(),
          options.metres ? cells : nullptr};
}

void fill_all(const Request& request, const MatrixRows& out, const MatrixOptions& options) {
  if (request.cells() == 0) return;
  OrderedWork work(options, request.cells() / cells_per_run + 1);
  work.execute([&] {
    fill_rows(request, 0, request.sources.size(), out, options.integers, work,
              report_of(request, options));
  });
}

void fill(const Request& request, std::span<double> cells, const MatrixOptions& options) {
  if (options.metres) check_keeps_metres(request.oracle);
  check_size(request, cells);
  fill_all(request, rows_at(request, cells.data(), options), options);
}

void stream_bands(const Request& request, MatrixFormat format, const Write& write,
                  const MatrixOptions& options) {
  const std::size_t columns = request.targets.size();
  const std::size_t rows =
      std::clamp<std::size_t>(cells_per_band / columns, 1, request.sources.size());
  const auto band = std::make_unique_for_overwrite<double[]>(rows * columns);
  const Report report = report_of(request, options);
  OrderedWork work(options, request.cells() / cells_per_run + 1);
  work.execute([&] {
    for (std::uint64_t first = 0; first < request.cells(); first += rows * columns) {
      const std::span cells(band.get(),
                            std::min<std::uint64_t>(rows * columns, request.cells() - first));
      fill_rows(request, first / columns, cells.size() / columns,
                rows_at(request, cells.data(), options), options.integers, work,
                [](std::uint64_t /*done*/) {});
      work.run((cells.size() + cells_per_run - 1) / cells_per_run, [&](std::size_t run) {
        const std::size_t begin = run * cells_per_run;
        const std::size_t count = std::min<std::size_t>(cells_per_run, cells.size() - begin);
        return [&, done = first + begin + count,
                bytes = encode_cells(request, format, first + begin, cells.subspan(begin, count))] {
          write(bytes);
          report(done);
        };
      });
    }
  });
}

void stream(const Request& request, MatrixFormat format, const Write& write,
            const MatrixOptions& options) {
  if (options.metres) check_keeps_metres(request.oracle);
  for (const Side& side : {request.sources, request.targets}) {
    if (!side.names.empty() && side.names.size() != side.size())
      throw UsageError("the locations of a matrix have a name each, or none");
  }
  write(encode_head(request, format));
  if (request.cells() > 0) stream_bands(request, format, write, options);
  if (const std::string end = encode_end(format); !end.empty()) write(end);
}

void save(const Request& request, MatrixFormat format, const std::filesystem::path& path,
          const MatrixOptions& options) {
  file::AtomicFile output(path);
  stream(
      request, format, [&output](std::string_view bytes) { output.write(bytes); }, options);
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

void travel_matrix(const Oracle& oracle, std::span<const Location> sources,
                   std::span<const Location> targets, std::span<double> seconds,
                   std::span<double> metres, const MatrixOptions& options) {
  const matrix::Request request{oracle, {{}, sources}, {{}, targets}};
  check_keeps_metres(oracle);
  for (const std::span<double> cells : {seconds, metres}) matrix::check_size(request, cells);
  matrix::fill_all(request, {seconds.data(), targets.size(), metres.data()}, options);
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
