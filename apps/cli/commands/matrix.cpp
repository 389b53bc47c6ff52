// keyportal matrix: every source against every target, streamed.
#include <keyportal/errors.hpp>
#include <keyportal/matrix.hpp>

#include "apps/cli/locator.hpp"
#include "apps/program/interrupt.hpp"

namespace keyportal::cli {
namespace {

struct MatrixSettings {
  OracleFile file;
  std::string sources;
  std::optional<std::string> targets;
  std::string output = "-";
  unsigned threads = 0;
  bool integers = false;
  bool float32 = false;
  bool metres = false;
  Naming naming;
};

MatrixFormat format_of(const MatrixSettings& settings) {
  if (settings.output.ends_with(".npy"))
    return settings.float32 ? MatrixFormat::npy_float32 : MatrixFormat::npy;
  if (settings.float32) throw UsageError("--float32 is for an output that ends in .npy");
  return settings.output.ends_with(".json") ? MatrixFormat::json : MatrixFormat::csv;
}

/// The points' own ids take the place of their vertices' only where no script can expect these.
NamedLocations matrix_side(const Located& rows, const Locator& locator, const Naming& naming,
                           MatrixFormat format) {
  NamedLocations side{rows.locations};
  const bool by_default =
      !rows.ids.empty() && (naming.on_streets() || format == MatrixFormat::json);
  if (naming.wants_point_ids() || by_default) {
    while (side.names.size() < side.locations.size())
      side.names.push_back(rows.point_id(side.names.size()));
  } else if (!rows.unknown.empty() && format == MatrixFormat::csv) {
    side.names = locator.vertex_names(rows);
  } else if (!rows.ids.empty() && format == MatrixFormat::csv) {
    note("the matrix names vertices; --point-ids names the points by their own ids");
  }
  return side;
}

ExitCode run_matrix(const MatrixSettings& settings, const std::stop_token& stop) {
  const std::string targets_path = settings.targets.value_or(settings.sources);
  const bool to_file = settings.output != "-";
  const MatrixFormat format = format_of(settings);
  if (to_file) check_output(settings.output, {settings.file.path, settings.sources, targets_path});
  const Oracle oracle = settings.file.open(settings.threads);
  Locator locator(oracle, settings.naming);
  const auto side_of = [&](const std::string& path) {
    return matrix_side(locator.of_file(path), locator, settings.naming, format);
  };
  const NamedLocations sources = side_of(settings.sources);
  const NamedLocations targets = targets_path == settings.sources ? sources : side_of(targets_path);
  locator.report_skipped();

  ProgressDisplay display;
  MatrixOptions options{.threads = settings.threads,
                        .stop = stop,
                        .integers = settings.integers,
                        .metres = settings.metres};
  if (to_file || !results_go_to_terminal()) options.progress = display.of_stage("matrix");
  if (to_file) {
    program::finish_with_next_file();
    save_location_matrix(oracle, sources, targets, format, settings.output, options);
  } else {
    stream_location_matrix(oracle, sources, targets, format, print, options);
  }
  return ExitCode::done;
}

}  // namespace

Command matrix_command() {
  auto settings = std::make_shared<MatrixSettings>();
  const Options own{
      required(option("--sources", "IDS", settings->sources, "The rows: one vertex a line")),
      option("--targets", "IDS", settings->targets, "The columns (default: the sources)"),
      option("-o,--output", "FILE", settings->output,
             "CSV, unless it ends in .npy or .json (default: standard output)"),
      flag("--integers", settings->integers, "Round up to whole numbers, as solvers want them"),
      metres_option(settings->metres),
      flag("--float32", settings->float32, "Half the bytes in a .npy file, rounded up"),
      settings->naming.point_ids_option("Name the rows and columns by the points' own ids"),
      threads_option(settings->threads)};
  return {
      .name = "matrix",
      .summary = "Write the distances from each source to each target",
      .examples =
          {"matrix roads.kpo --sources depots.txt --targets shops.txt",
           "matrix roads.kpo --sources shops.txt -o shops.npy",
           "matrix city.kpo --points --snap street --sources stops.csv --integers -o stops.json"},
      .options = join({settings->file.options(), own, settings->naming.options()}),
      .run = [settings](const std::stop_token& stop) { return run_matrix(*settings, stop); }};
}

}  // namespace keyportal::cli
