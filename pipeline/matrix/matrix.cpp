// A matrix is cut into runs of cells, whatever its shape. A TBB pipeline computes and encodes a
// bounded number of runs at once, and delivers them in order.
#include <oneapi/tbb/parallel_pipeline.h>

#include <algorithm>
#include <keyportal/errors.hpp>

#include "core/src/file/atomic_file.hpp"
#include "pipeline/matrix/encoding.hpp"
#include "pipeline/runtime/workers.hpp"

namespace keyportal {
namespace {

using matrix::Shape;
using Write = std::function<void(std::string_view)>;

constexpr std::uint64_t cells_per_run = 16384;
constexpr unsigned runs_per_thread = 4;

struct CellRun {
  std::uint64_t first = 0;
  std::uint64_t count = 0;
  std::string bytes{};
};

void compute(const Shape& shape, std::uint64_t first, std::span<double> cells) {
  std::vector<Vertex> sources(cells.size());
  std::vector<Vertex> targets(cells.size());
  std::size_t row = first / shape.targets.size();
  std::size_t column = first % shape.targets.size();
  for (std::size_t i = 0; i < cells.size(); ++i) {
    sources[i] = shape.sources[row];
    targets[i] = shape.targets[column];
    if (++column < shape.targets.size()) continue;
    column = 0;
    ++row;
  }
  shape.oracle.distances(sources, targets, cells);
}

/// Calls `make` on every run in parallel, and `write` on each one's bytes in order.
void process_runs(std::uint64_t cells, const MatrixOptions& options,
                  const std::function<void(CellRun&)>& make, const Write& write) {
  // Starting threads would cost more than one run does.
  const unsigned threads = cells <= cells_per_run ? 1 : options.threads;
  pipeline::Workers workers({.threads = threads}, SystemLimits(), nullptr);
  // The runs in flight live here, because TBB leaks what a failed pipeline was carrying.
  std::vector<CellRun> in_flight(runs_per_thread * workers.count());
  std::uint64_t issued = 0;
  std::uint64_t delivered = 0;
  const auto issue = [&](tbb::flow_control& flow) -> CellRun* {
    if (issued == cells || options.stop.stop_requested()) {
      flow.stop();
      return nullptr;
    }
    CellRun& run = in_flight[issued / cells_per_run % in_flight.size()];
    run = {issued, std::min(cells_per_run, cells - issued)};
    issued += run.count;
    return &run;
  };
  const auto work = [&](CellRun* run) {
    make(*run);
    return run;
  };
  const auto deliver = [&](CellRun* run) {
    if (write) write(run->bytes);
    delivered += run->count;
    if (options.progress) options.progress(static_cast<double>(delivered) / cells);
  };

  workers.execute([&] {
    using tbb::filter_mode;
    tbb::parallel_pipeline(
        in_flight.size(),
        tbb::make_filter<void, CellRun*>(filter_mode::serial_in_order, issue) &
            tbb::make_filter<CellRun*, CellRun*>(filter_mode::parallel, work) &
            tbb::make_filter<CellRun*, void>(filter_mode::serial_in_order, deliver));
  });
  if (delivered < cells) throw Cancelled();
}

}  // namespace

void distance_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                     std::span<const Vertex> targets, std::span<double> cells,
                     const MatrixOptions& options) {
  const Shape shape{oracle, sources, targets};
  if (cells.size() != shape.cells()) {
    throw UsageError("the matrix needs " + std::to_string(shape.cells()) + " cells, not " +
                     std::to_string(cells.size()));
  }
  const auto fill = [&](CellRun& run) {
    compute(shape, run.first, cells.subspan(run.first, run.count));
  };
  process_runs(shape.cells(), options, fill, nullptr);
}

void stream_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                   std::span<const Vertex> targets, MatrixFormat format, const Write& write,
                   const MatrixOptions& options) {
  const Shape shape{oracle, sources, targets};
  write(encode_head(shape, format));
  const auto encode = [&](CellRun& run) {
    std::vector<double> cells(run.count);
    compute(shape, run.first, cells);
    run.bytes = encode_cells(shape, format, run.first, cells);
  };
  process_runs(shape.cells(), options, encode, write);
}

void save_matrix(const Oracle& oracle, std::span<const Vertex> sources,
                 std::span<const Vertex> targets, MatrixFormat format,
                 const std::filesystem::path& path, const MatrixOptions& options) {
  file::AtomicFile output(path);
  const auto write = [&output](std::string_view bytes) { output.write(bytes); };
  stream_matrix(oracle, sources, targets, format, write, options);
  output.commit();
}

}  // namespace keyportal
