// keyportal matrix: every source against every target, streamed.
#include <keyportal/errors.hpp>
#include <keyportal/matrix.hpp>

#include "apps/cli/locator.hpp"

namespace keyportal::cli {
namespace {

struct MatrixSettings {
  OracleFile file;
  std::string sources;
  std::optional<std::string> targets;
  std::string output = "-";
  unsigned threads = 0;
  Naming naming;
};

ExitCode run_matrix(const MatrixSettings& settings, const std::stop_token& stop) {
  const std::string targets_path = settings.targets.value_or(settings.sources);
  const bool to_file = settings.output != "-";
  if (to_file) check_output(settings.output, {settings.file.path, settings.sources, targets_path});
  const Oracle oracle = settings.file.open();
  const Locator locator(oracle, settings.naming);
  const std::vector<Vertex> sources = locator.vertices(settings.sources);
  const std::vector<Vertex> targets =
      targets_path == settings.sources ? sources : locator.vertices(targets_path);

  ProgressDisplay display;
  MatrixOptions options{.threads = settings.threads, .stop = stop};
  if (to_file || !results_go_to_terminal()) options.progress = display.of_stage("matrix");
  if (to_file) {
    const bool npy = settings.output.ends_with(".npy");
    save_matrix(oracle, sources, targets, npy ? MatrixFormat::npy : MatrixFormat::csv,
                settings.output, options);
  } else {
    stream_matrix(oracle, sources, targets, MatrixFormat::csv, print, options);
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
             "CSV, or NumPy's format if it ends in .npy (default: standard output)"),
      threads_option(settings->threads)};
  return {.name = "matrix",
          .summary = "Write the distances from each source to each target",
          .examples = {"matrix roads.kpo --sources depots.txt --targets shops.txt",
                       "matrix roads.kpo --sources shops.txt -o shops.npy"},
          .options = join({settings->file.options(), own, settings->naming.options(),
                           list_options(settings->naming.reading)}),
          .run = [settings](const std::stop_token& stop) { return run_matrix(*settings, stop); }};
}

}  // namespace keyportal::cli
