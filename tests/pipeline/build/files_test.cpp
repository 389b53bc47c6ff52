// Whole commands, from file to file, on a graph large enough for cells, pieces and chunks.
#include "tests/support/files.hpp"

#include <fmt/core.h>

#include <keyportal/build.hpp>
#include <keyportal/errors.hpp>
#include <keyportal/verify.hpp>
#include <map>

#include "tests/support/catch.hpp"
#include "tests/support/graphs.hpp"

namespace keyportal {
namespace {

struct GridFiles {
  GridFiles() {
    const Graph grid = testing::grid_graph(side, side);
    std::string arcs = fmt::format("p sp {} {}\n", side * side, grid.edges().size());
    std::string lengths;
    for (const Edge& edge : grid.edges()) {
      arcs += fmt::format("a {} {} {}\n", edge.u + 1, edge.v + 1, edge.u * edge.v % 13);
      if (edge.v % 5 == 0) lengths += fmt::format("{} {} 30\n", edge.v + 1, edge.u + 1);
    }
    std::string points;
    for (std::uint32_t v = 0; v < side * side; ++v)
      points += fmt::format("v {} {} {}\n", v + 1, v / side, v % side);
    folder.write("grid.co", points);
    graph = folder.write("grid.gr", arcs);
    changes = folder.write("changes.txt", lengths);
  }

  static constexpr std::uint32_t side = 135;
  testing::ScratchFolder folder;
  std::filesystem::path graph;
  std::filesystem::path changes;
  std::filesystem::path output = folder / "grid.kpo";
};

std::map<std::string, std::size_t> tasks_by_stage(const BuildReport& report) {
  std::map<std::string, std::size_t> counts;
  for (const TaskRecord& task : report.tasks) ++counts[task.stage];
  return counts;
}

TEST_CASE("Every method saves the same bytes by the same tasks on 1, 2 and 64 threads", "[slow]") {
  const GridFiles files;
  for (BuildOptions options : std::vector<BuildOptions>{{},
                                                        {.eta = 1},
                                                        {.eta = 1, .sweeps = Sweeps::dijkstra},
                                                        {.method = Method::thorup},
                                                        {.method = Method::additive}}) {
    INFO(method_name(options.method) << ", eta " << options.eta.value_or(0));
    const Oracle oracle = build(read_graph(files.graph), options);
    CHECK(verify(oracle, {.sources = 10}).violations == 0);
    const std::string expected = testing::saved_bytes(oracle);
    std::map<unsigned, BuildReport> reports;
    for (const unsigned threads : {1, 2, 64}) {
      options.threads = threads;
      options.report = &reports[threads];
      build_file(files.graph, files.output, options);
      CHECK((testing::read_file(files.output) == expected));
      CHECK(tasks_by_stage(reports[threads]) == tasks_by_stage(reports[1]));
    }
  }
}

TEST_CASE("A rebuild in place saves rows while it sweeps, and gives the bytes of a fresh build") {
  const GridFiles files;
  const Oracle first = build_file(files.graph, files.output);
  BuildReport report;
  const Oracle next =
      rebuild_file(files.output, files.changes, files.output, {.threads = 1, .report = &report});
  CHECK_FALSE(std::ranges::equal(next.graph().edges(), first.graph().edges()));
  const std::string expected = testing::saved_bytes(build(next.graph()));
  CHECK((testing::read_file(files.output) == expected));
  const auto first_save = std::ranges::find(report.tasks, "save", &TaskRecord::stage);
  CHECK(std::any_of(first_save, report.tasks.end(),
                    [](auto& task) { return task.stage == "sweep"; }));

  Oracle::open(files.output, {.threads = 4}).save_with(files.folder / "copy.kpo", {.threads = 4});
  CHECK((testing::read_file(files.folder / "copy.kpo") == expected));
}

TEST_CASE("A command that stops at any stage leaves the old file, and no other") {
  const GridFiles files;
  build_file(files.graph, files.output);
  const std::string before = testing::read_file(files.output);
  const auto count_files = [&] {
    return std::distance(std::filesystem::directory_iterator(files.folder.path()), {});
  };
  const auto files_before = count_files();
  std::stop_source stop;
  BuildOptions options{.threads = 1, .stop = stop.get_token()};
  FileOptions hooks;
  if (GENERATE(true, false)) {
    hooks.changes_read = [&](auto&&...) { stop.request_stop(); };
  } else {
    options.progress = [](const Progress& now) {
      if (now.fraction > 0.8) throw Cancelled();
    };
  }
  CHECK_THROWS_AS(rebuild_file(files.output, files.changes, files.output, options, hooks),
                  Cancelled);
  CHECK((testing::read_file(files.output) == before));
  CHECK(count_files() == files_before);
}

}  // namespace
}  // namespace keyportal
