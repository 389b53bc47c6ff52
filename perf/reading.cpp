// How fast graphs are read, from opening the file to the merged graph, and whether that speed holds
// at ten times the size. Files are read from the page cache, and the best of several runs counts.
#include <fmt/core.h>

#include <chrono>
#include <cmath>
#include <fstream>
#include <keyportal/errors.hpp>
#include <keyportal/generate.hpp>
#include <keyportal/read.hpp>

#include "apps/program/terminal.hpp"
#include "perf/commands.hpp"
#include "perf/report/output_folder.hpp"

namespace keyportal::perf {
namespace {

namespace fs = std::filesystem;

struct ReadingSettings {
  std::vector<std::string> files;
  unsigned vertices = 200'000;
  unsigned runs = 3;
};

/// A generated terrain as a road file: both arcs of each edge, with lengths in whole centimetres.
class TemporaryDimacsFile {
 public:
  explicit TemporaryDimacsFile(std::uint32_t vertices) {
    const Graph terrain = generate_terrain(vertices);
    std::ofstream file(path_);
    file << fmt::format("p sp {} {}\n", vertices, 2 * terrain.edges().size());
    for (const Edge& edge : terrain.edges()) {
      file << fmt::format("a {0} {1} {2}\na {1} {0} {2}\n", edge.u + 1, edge.v + 1,
                          std::lround(100 * edge.length));
    }
    if (!file.flush()) throw DiskError("cannot write " + path_.string());
  }

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  TemporaryFolder folder_{fs::temp_directory_path()};
  fs::path path_ = folder_ / "terrain.gr";
};

/// Prints one row, and returns megabytes a second.
double time_reading(const fs::path& path, unsigned runs, const std::stop_token& stop) {
  double seconds = HUGE_VAL;
  std::uint32_t vertices = 0;
  for (unsigned run = 0; run < runs; ++run) {
    if (stop.stop_requested()) throw Cancelled();
    const auto start = std::chrono::steady_clock::now();
    vertices = read_graph(path).vertex_count();
    seconds = std::min(
        seconds, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  const double megabytes = static_cast<double>(fs::file_size(path)) / 1e6;
  program::print(fmt::format("{:<28}{:>10}{:>9.1f}{:>9.3f}{:>7.0f}\n", path.filename().string(),
                             vertices, megabytes, seconds, megabytes / seconds));
  program::flush_results();
  return megabytes / seconds;
}

program::ExitCode study_reading(const ReadingSettings& settings, const std::stop_token& stop) {
  if (settings.runs == 0) throw UsageError("--runs must be at least 1");
  if (settings.vertices > 10'000'000) throw UsageError("--vertices must be at most 10000000");
  program::print(
      fmt::format("{:<28}{:>10}{:>9}{:>9}{:>7}\n", "file", "vertices", "MB", "seconds", "MB/s"));
  for (const std::string& file : settings.files) time_reading(file, settings.runs, stop);
  if (!settings.files.empty()) return program::ExitCode::done;
  const double small =
      time_reading(TemporaryDimacsFile(settings.vertices).path(), settings.runs, stop);
  const double large =
      time_reading(TemporaryDimacsFile(10 * settings.vertices).path(), settings.runs, stop);
  program::print(
      fmt::format("At ten times the size, a byte takes {:.2f} times as long.\n", small / large));
  return program::ExitCode::done;
}

}  // namespace

program::Command reading_command() {
  auto settings = std::make_shared<ReadingSettings>();
  return {
      .name = "reading",
      .summary = "Time the readers, by default on DIMACS text of two sizes",
      .examples = {"reading", "reading ny.gr bunny.ply --runs 5"},
      .options = {program::positionals("FILES", settings->files,
                                       "Graphs to read; MB are those on disk"),
                  program::option("--vertices", "N", settings->vertices,
                                  "Of the smaller generated file (default 200000)"),
                  program::option("--runs", "N", settings->runs, "For each file (default 3)")},
      .run = [settings](const std::stop_token& stop) { return study_reading(*settings, stop); }};
}

}  // namespace keyportal::perf
