// keyportal-perf scaling, and keyportal-perf replay.
#include <fmt/core.h>

#include "apps/cli/building.hpp"
#include "perf/commands.hpp"
#include "perf/report/machine_summary.hpp"
#include "perf/report/output_folder.hpp"
#include "perf/scaling/html_report.hpp"
#include "perf/scaling/json_files.hpp"
#include "perf/scaling/replay.hpp"
#include "perf/scaling/whole_commands.hpp"

namespace keyportal::perf {
namespace {

using namespace cli;

struct Settings {
  std::string graph;
  std::string folder = "scaling";
  ReadOptions reading;
  ScalingPlan plan;
  bool build_only = false;
  std::string changes;
  std::string scratch;
};

void write_files(const OutputFolder& folder, const ScalingStudy& study,
                 const ScalingAnalysis& analysis) {
  folder.write("strong.csv", to_csv(analysis.strong));
  folder.write("weak.csv", to_csv(analysis.weak));
  folder.write("stages.csv", to_csv(analysis.stages));
  folder.write("replay.csv", to_csv(analysis.replay));
  folder.write("replay_check.csv", to_csv(analysis.replay_check));
  folder.write("commands.csv", to_csv(analysis.commands));
  folder.write("command_replay.csv", to_csv(analysis.command_replay));
  folder.write("scaling.json", json_report(study, analysis));
  folder.write("report.html", html_report(study, analysis));
  write_trace(study.strong.back().median, folder / "trace.json");
  for (const CommandRun& run : study.commands) {
    if (run.threads == study.strong.back().threads)
      write_trace(run.median, folder / (run.command + "_trace.json"));
  }
}

void print_table(std::string_view title, const Table& table) {
  if (!table.rows.empty()) print(fmt::format("\n{}\n{}", title, to_text(table)));
}

ExitCode run_scaling(Settings& settings, const std::stop_token& stop) {
  const Machine machine = describe_machine();
  const auto early_warnings = crowding_warnings(thread_counts(settings.plan, machine), machine);
  for (const std::string& warning : early_warnings) note("warning: " + warning);
  const NamedGraph input = load_graph(settings.graph, settings.reading);
  // Bad changes should not end the study after its builds.
  if (!settings.changes.empty()) read_changes(settings.changes, input.graph);
  const OutputFolder folder(settings.folder);

  settings.plan.building.stop = stop;
  ScalingStudy study = run_scaling_study(input, settings.plan, machine, note);
  if (!settings.build_only) {
    study.commands = time_commands(input.graph,
                                   {settings.graph, settings.reading, settings.changes,
                                    settings.scratch.empty() ? settings.folder : settings.scratch},
                                   settings.plan, machine, note);
  }
  const ScalingAnalysis analysis = analyse(study);
  write_files(folder, study, analysis);

  print(summary_of(machine) + '\n');
  print_table("Strong scaling", analysis.strong);
  print_table("Weak scaling", analysis.weak);
  print_table("Replay (a simulation that ignores memory bandwidth)", analysis.replay);
  print_table("The replay against the measured builds", analysis.replay_check);
  print_table("From file to file", analysis.commands);
  print_table("Replay from file to file (a simulation)", analysis.command_replay);
  flush_results();
  for (std::size_t i = early_warnings.size(); i < analysis.warnings.size(); ++i) {
    note("warning: " + analysis.warnings[i]);
  }
  note("wrote " + (folder / "report.html").string() + ", with CSV, JSON and a trace beside it");
  return ExitCode::done;
}

Options study_options(Settings& settings) {
  ScalingPlan& plan = settings.plan;
  return {required(positional("GRAPH", settings.graph,
                              "A graph file, or terrain:N for a generated one of N vertices")),
          option("-o,--output", "FOLDER", settings.folder, "For the results (default scaling)"),
          option("--threads", "A,B,...", plan.threads,
                 "Default: 1, 2, 4, ... and all that the process may use"),
          option("--repeats", "N", plan.repeats, "Timed builds for each figure (default 3)"),
          option("--warm-ups", "N", plan.warm_ups, "Builds before any is timed (default 1)"),
          flag("--strong-only", plan.strong_only, "Leave out weak scaling"),
          flag("--build-only", settings.build_only, "Leave out the commands from file to file"),
          option("--weights", "FILE", settings.changes,
                 "The rebuild's changes (default: a tenth of the edges)"),
          option("--scratch", "FOLDER", settings.scratch,
                 "Where the commands save (default: with the results)"),
          flag("--pin", plan.building.pin_threads, "Pin the threads, cores before hyperthreads")};
}

}  // namespace

program::Command scaling_command() {
  auto settings = std::make_shared<Settings>();
  return {.name = "scaling",
          .summary = "Measure how the build scales with threads, and write a report",
          .examples = {"scaling ny.gr --threads 1,2,4,8", "scaling terrain:1000000 --pin -o study"},
          .options = join({study_options(*settings), accuracy_options(settings->plan.building),
                           graph_options(settings->reading)}),
          .run = [settings](const std::stop_token& stop) { return run_scaling(*settings, stop); }};
}

program::Command replay_command() {
  auto trace = std::make_shared<std::string>();
  return {.name = "replay",
          .summary = "Simulate a build's trace on up to 256 cores",
          .examples = {"replay trace.json"},
          .options = {required(positional("TRACE", *trace, "From 'keyportal build --trace'"))},
          .run = [trace](const std::stop_token& /*stop*/) {
            const Table table = replay_table(read_trace(*trace));
            note(simulation_caveat);
            print(to_text(table));
            return ExitCode::done;
          }};
}

}  // namespace keyportal::perf
