// keyportal build and rebuild: from a graph, or from new lengths, to a saved oracle.
#include <fmt/core.h>

#include <keyportal/errors.hpp>

#include "apps/cli/building.hpp"
#include "apps/cli/skipped.hpp"

namespace keyportal::cli {
namespace {

struct BuildSettings {
  std::string graph;
  ReadOptions reading;
  BuildJob job;
};

struct RebuildSettings {
  OracleFile file;
  std::optional<std::string> weights;
  std::optional<std::string> speeds;
  bool skip_bad = false;
  ReadOptions reading;
  BuildJob job;
};

void note_count(std::uint64_t count, std::string_view thing, std::string_view fate) {
  if (count > 0) note(fmt::format("  {}: {}", counted(count, thing), fate));
}

void note_input(const std::string& path, const Graph& graph) {
  note(fmt::format("read {}: {}, {}", path == "-" ? "standard input" : path,
                   counted(graph.vertex_count(), "vertex", "vertices"),
                   counted(graph.edges().size(), graph.directed() ? "arc" : "edge")));
  const GraphReport& report = graph.report();
  for (const std::string& sentence : report.notes) note("  " + sentence);
  note_count(
      report.one_way_arcs, "one-way arc",
      graph.directed() ? "kept" : "made two-way (--directed keeps them, --strict refuses them)");
  note_count(report.unequal_opposite_arcs, "unequal opposite arc",
             graph.directed() ? "kept" : "the shorter direction wins (--directed keeps both)");
  note_count(report.parallel_edges, "parallel edge", "merged; the shortest wins");
  note_count(report.loops, "loop", "dropped");
  note_count(report.zero_lengths, "zero length", "kept");
}

/// The options that show the reading's progress on `display`.
FileOptions with_progress(const ReadOptions& reading, ProgressDisplay& display) {
  FileOptions files{reading};
  files.reading.progress = [&display](std::string_view what, double fraction) {
    display.show(fmt::format("reading {}", std::filesystem::path(what).filename().string()),
                 fraction);
  };
  return files;
}

ExitCode run_build(const BuildSettings& settings, const std::stop_token& stop) {
  check_options(settings.job.building);
  settings.job.check({settings.graph, settings.reading.coordinates});
  ProgressDisplay display;
  FileOptions files = with_progress(settings.reading, display);
  files.graph_read = [&](const Graph& graph) { note_input(settings.graph, graph); };
  settings.job.run(stop, true, [&](const BuildOptions& options) {
    return build_file(settings.graph, settings.job.output, options, files);
  });
  return ExitCode::done;
}

ExitCode run_rebuild(const RebuildSettings& settings, const std::stop_token& stop) {
  if (settings.weights.has_value() == settings.speeds.has_value())
    throw UsageError(settings.weights ? "rebuild takes --weights or --speeds, not both"
                                      : "--weights is required, or else --speeds");
  const std::string path = settings.weights.value_or(settings.speeds.value_or(""));
  settings.job.check({path});
  ProgressDisplay display;
  FileOptions files = with_progress(settings.reading, display);
  files.reading.speeds = settings.speeds.has_value();
  files.opening.verify_checksums = !settings.file.skip_checksums;
  Skipped skipped;
  if (settings.skip_bad)
    files.reading.skip_bad = [&](const InputError& error, auto /*written*/) { skipped.add(error); };
  files.changes_read = [&](const Graph& graph, std::span<const Edge> changes,
                           std::span<const std::string> notes) {
    note(fmt::format("read new lengths for {}",
                     counted(changes.size(), graph.directed() ? "arc" : "edge")));
    for (const std::string& sentence : notes) note("  " + sentence);
    skipped.report();
  };
  settings.job.run(stop, false, [&](const BuildOptions& options) {
    return rebuild_file(settings.file.path, path, settings.job.output, options, files);
  });
  return ExitCode::done;
}

}  // namespace

Command build_command() {
  auto settings = std::make_shared<BuildSettings>();
  return {
      .name = "build",
      .summary = "Build an oracle from a graph file, and save it",
      .examples = {"build roads.gr -o roads.kpo",
                   "build city.osm.pbf --highways walk --epsilon 0.05 -o city.kpo",
                   "build city.osm.pbf --highways drive --directed --turns --cost time -o cars.kpo",
                   "build links.csv --columns from,to,metres -o links.kpo"},
      .options =
          join({{required(positional("GRAPH", settings->graph,
                                     "A graph in any format; '-' is standard input"))},
                accuracy_options(settings->job.building),
                {flag("--keep-metres", settings->job.building.keep_metres,
                      "With --cost time --epsilon 0: store the fastest routes' metres too")},
                settings->job.options(),
                graph_options(settings->reading),
                {flag("--turns", settings->reading.turns,
                      "With --directed: obey turn restrictions, and with --cost time charge\n"
                      "for turns, signals and gates")}}),
      .run = [settings](const std::stop_token& stop) { return run_build(*settings, stop); }};
}

Command rebuild_command() {
  auto settings = std::make_shared<RebuildSettings>();
  const Option changes = option("--weights", "CHANGES", settings->weights,
                                "'u v length' lines, where inf closes an edge, or a whole graph;\n"
                                "in a directed oracle each line is one arc");
  Options reading = graph_options(settings->reading);
  std::erase_if(reading, [](const Option& option) {
    return option.names == "--coordinates" || option.names == "--directed" ||
           option.names == "--cost";
  });
  return {.name = "rebuild",
          .summary = "Give edges new lengths, from the saved oracle alone",
          .examples = {"rebuild roads.kpo --weights traffic.txt -o roads.kpo",
                       "rebuild cars.kpo --speeds jams.csv -o cars.kpo"},
          .options =
              join({settings->file.options(),
                    {changes,
                     option("--speeds", "FILE", settings->speeds,
                            "In their place: 'from,to,km/h' lines, where 0 closes, as for OSRM"),
                     skip_bad_option(settings->skip_bad),
                     sweeps_option(settings->job.building.sweeps,
                                   "With an eta: dijkstra or products (default: as in the file)")},
                    settings->job.options(),
                    reading}),
          .run = [settings](const std::stop_token& stop) { return run_rebuild(*settings, stop); }};
}

}  // namespace keyportal::cli
