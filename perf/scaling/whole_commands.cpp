#include "perf/scaling/whole_commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <keyportal/matrix.hpp>
#include <random>

#include "apps/program/terminal.hpp"
#include "perf/report/output_folder.hpp"

namespace keyportal::perf {
namespace {

std::string edge_table(const Graph& graph, std::span<const Edge> edges) {
  std::string text = "source,target,length\n";
  for (const Edge& edge : edges) {
    text += fmt::format("{},{},{}\n", csv_field(graph.ids().name({edge.u})),
                        csv_field(graph.ids().name({edge.v})), edge.length);
  }
  return text;
}

std::string coordinate_table(const Graph& graph) {
  const Coordinates& points = graph.coordinates();
  std::string text;
  for (std::size_t v = 0; v < graph.vertex_count(); ++v) {
    text += csv_field(graph.ids().name({static_cast<std::uint32_t>(v)}));
    for (std::size_t axis = 0; axis < points.dimensions; ++axis)
      text += fmt::format(",{}", points.values[v * points.dimensions + axis]);
    text += '\n';
  }
  return text;
}

void write_missing_files(const Graph& graph, const OutputFolder& folder, CommandFiles& files) {
  if (!std::filesystem::is_regular_file(files.graph)) {
    folder.write("graph.csv", edge_table(graph, graph.edges()));
    files.graph = folder / "graph.csv";
    files.reading = {.directed = graph.directed()};
    if (graph.coordinates().dimensions > 0) {
      folder.write("points.csv", coordinate_table(graph));
      files.reading.coordinates = folder / "points.csv";
    }
  }
  if (!files.changes.empty()) return;
  std::vector<Edge> changes(graph.edges().begin(), graph.edges().end());
  std::ranges::shuffle(changes, std::mt19937(1));
  changes.resize((changes.size() + 9) / 10);
  for (Edge& change : changes) change.length *= 1.5;
  folder.write("changes.csv", edge_table(graph, changes));
  files.changes = folder / "changes.csv";
}

}  // namespace

std::vector<CommandRun> time_commands(const Graph& graph, CommandFiles files,
                                      const ScalingPlan& plan, const Machine& machine,
                                      const std::function<void(std::string_view)>& tell) {
  const TemporaryFolder folder(files.scratch);
  write_missing_files(graph, folder, files);
  const std::vector<unsigned> counts = thread_counts(plan, machine);
  std::vector<CommandRun> medians;
  for (const std::string command : {"build", "rebuild"}) {
    std::vector<std::vector<BuildReport>> runs(counts.size());
    const std::filesystem::path output = folder / (command + ".kpo");
    for (std::size_t turn = 0; turn < plan.repeats * counts.size(); ++turn) {
      BuildOptions options = plan.building;
      options.threads = counts[turn % counts.size()];
      options.report = &runs[turn % counts.size()].emplace_back();
      std::filesystem::remove(output);
      if (command == "build") build_file(files.graph, output, options, {files.reading});
      if (command == "rebuild") rebuild_file(folder / "build.kpo", files.changes, output, options);
      tell(fmt::format("{} from file to file on {} in {:.3f} s", command,
                       program::counted(options.threads, "thread"), options.report->whole.seconds));
    }
    for (std::size_t i = 0; i < counts.size(); ++i) {
      std::ranges::sort(runs[i], {}, [](const BuildReport& run) { return run.whole.seconds; });
      medians.push_back({command, counts[i], std::move(runs[i][(plan.repeats - 1) / 2])});
    }
  }
  return medians;
}

}  // namespace keyportal::perf
