// The replay simulator, and the figures and files of a scaling study.
#include <keyportal/keyportal.hpp>
#include <random>

#include "perf/scaling/html_report.hpp"
#include "perf/scaling/json_files.hpp"
#include "perf/scaling/replay.hpp"
#include "perf/scaling/subgraph.hpp"
#include "perf/scaling/whole_commands.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::perf {
namespace {

using Numbers = std::vector<double>;

/// Two serial seconds, then eight tasks of one second each, then a join that takes no time.
std::vector<TaskRecord> fork_and_join() {
  std::vector<TaskRecord> tasks{{.stage = "cover", .end = 2}};
  TaskRecord join{.stage = "freeze", .start = 10, .end = 10};
  for (std::uint32_t id = 1; id <= 8; ++id) {
    tasks.push_back({.stage = "sweeps", .start = id + 1.0, .end = id + 2.0, .dependencies = {0}});
    join.dependencies.push_back(id);
  }
  tasks.push_back(join);
  return tasks;
}

Measurement measured(unsigned threads, double seconds) {
  return {.threads = threads,
          .seconds = {seconds},
          .median = {.seconds = seconds,
                     .threads = threads,
                     .work_seconds = 10,
                     .span_seconds = 3,
                     .stages = {{"cover", 2, 1}, {"sweeps", 8, 8}},
                     .tasks = fork_and_join()}};
}

bool has(const std::string& text, std::string_view part) {
  return text.find(part) != std::string::npos;
}

}  // namespace

TEST_CASE("The replay of a fork and a join follows Amdahl's law") {
  const std::vector<TaskRecord> tasks = fork_and_join();
  CHECK(replay_table(tasks).numbers("simulated_seconds") == Numbers{10, 6, 4, 3, 3, 3, 3, 3, 3});
  CHECK(replay(tasks, 3) == 5);
  CHECK(critical_path(tasks) == std::vector<std::uint32_t>{0, 1, 9});
}

TEST_CASE("The replay of random task graphs stays within Brent's bounds") {
  std::mt19937 random(GENERATE(1, 2, 3));
  std::vector<TaskRecord> tasks(500);
  double work = 0;
  for (std::uint32_t id = 0; id < tasks.size(); ++id) {
    work += tasks[id].end = static_cast<double>(random() % 100);
    while (id > 0 && random() % 3 != 0) tasks[id].dependencies.push_back(random() % id);
  }
  double span = 0;
  for (const std::uint32_t id : critical_path(tasks)) span += seconds_of(tasks[id]);
  CHECK(replay(tasks, 1) == work);
  CHECK(replay(tasks, 500) == span);
  for (const unsigned cores : {2, 7, 32}) {
    CHECK(replay(tasks, cores) >= std::max(span, work / cores));
    CHECK(replay(tasks, cores) <= span + work / cores);
  }
}

TEST_CASE("A trace file replays as its tasks do, and any other file is refused") {
  const testing::ScratchFolder folder;
  BuildReport report{.tasks = fork_and_join()};
  write_trace(report, folder / "trace.json");
  CHECK(replay(read_trace(folder / "trace.json"), 4) == 4);

  report.tasks[1].dependencies = {1};
  write_trace(report, folder / "cycle.json");
  CHECK_THROWS_AS(read_trace(folder / "cycle.json"), InputError);
  CHECK_THROWS_AS(read_trace(folder.write("cut.json", R"({"traceEvents":[)")), InputError);
  CHECK_THROWS_AS(read_trace(folder / "missing.json"), InputError);
}

TEST_CASE("The analysis finds the serial fraction, and says where the replay and threads are off") {
  const ScalingStudy study{
      .graph_name = "made up",
      .plan = {.threads = {2, 4, 8}},
      .machine = {.cores = 4, .hardware_threads = 4, .usable_threads = 4},
      .strong = {measured(1, 10), measured(2, 6), measured(4, 5), measured(8, 8)}};
  const ScalingAnalysis analysis = analyse(study);
  CHECK(analysis.strong.numbers("speedup")[2] == 2);
  CHECK(analysis.strong.numbers("efficiency")[2] == 0.5);
  CHECK(analysis.strong.numbers("serial_fraction")[1] == Approx(0.2));
  CHECK(analysis.stages.numbers("span_seconds")[1] == 1);
  CHECK(analysis.replay_check.numbers("simulated_seconds") == Numbers{10, 6, 4, 4});
  REQUIRE(analysis.warnings.size() == 2);
  CHECK(has(analysis.warnings[0], "8 threads exceed the 4 cores"));
  CHECK(has(analysis.warnings[1], "on 4 cores the replay is 20% off"));
}

TEST_CASE("Thread counts always start from one, and by default double up to the usable") {
  using Counts = std::vector<unsigned>;
  CHECK(thread_counts({}, {.usable_threads = 6}) == Counts{1, 2, 4, 6});
  CHECK(thread_counts({.threads = {8, 2, 8}}, {}) == Counts{1, 2, 8});
  CHECK_THROWS_AS(thread_counts({.threads = {0}}, {}), UsageError);
  CHECK_THROWS_AS(thread_counts({.repeats = 0}, {}), UsageError);
}

TEST_CASE("A subgraph grows in the largest component and keeps lengths and coordinates") {
  const Graph graph(GraphParts{.ids = VertexIds::range(5),
                               .edges = {{0, 1, 1}, {2, 4, 5}, {3, 4, 7}},
                               .coordinates = {2, {0, 0, 1, 1, 2, 2, 3, 3, 4, 4}}});
  const Graph part = grow_subgraph(graph, 2);
  REQUIRE(part.edges().size() == 1);
  CHECK(part.edges()[0] == Edge{0, 1, 5});
  CHECK(part.coordinates().values == Numbers{2, 2, 4, 4});
}

TEST_CASE("Whole commands are traced from reading to saving, and leave no file behind") {
  const testing::ScratchFolder folder;
  ScalingStudy study{.graph_name = "terrain",
                     .plan = {.threads = {2}, .repeats = 1},
                     .machine = describe_machine(),
                     .strong = {measured(1, 10)}};
  study.commands = time_commands(load_graph("terrain:900").graph, {.scratch = folder.path()},
                                 study.plan, study.machine, [](std::string_view) {});
  CHECK(std::filesystem::is_empty(folder.path()));
  for (const CommandRun& run : study.commands) {
    for (const std::string stage : {"read", "open", "changes", "save"}) {
      const bool expected = run.command == "rebuild" || stage == "read" || stage == "save";
      CHECK((std::ranges::count(run.median.tasks, stage, &TaskRecord::stage) > 0) == expected);
    }
  }
  CHECK(analyse(study).commands.numbers("threads") == Numbers{1, 2, 1, 2});
  CHECK(has(html_report(study, analyse(study)), "rebuild, simulated"));
}

TEST_CASE("The replay of a whole command counts the time outside its tasks as serial") {
  ScalingStudy study{.graph_name = "made up",
                     .machine = {.cores = 1, .usable_threads = 1},
                     .strong = {measured(1, 10)}};
  study.commands = {{"build", 1, {.tasks = fork_and_join(), .whole = {12, 10, 3, 2}}}};
  CHECK(analyse(study).command_replay.numbers("simulated_seconds")[3] == 3 + 2);
}

TEST_CASE("A study builds each case as often as planned, and its page stands alone") {
  int builds = 0;
  const ScalingStudy study =
      run_scaling_study(load_graph("terrain:900"), {.threads = {3}, .warm_ups = 1, .repeats = 2},
                        describe_machine(), [&](std::string_view) { ++builds; });
  CHECK(builds == 1 + 2 * 3);
  const ScalingAnalysis analysis = analyse(study);
  CHECK(analysis.weak.numbers("vertices") == Numbers{300, 900});

  const std::string page = html_report(study, analysis);
  CHECK(has(page, "ignores memory bandwidth"));
  CHECK(has(page, "thread 2"));
  for (const char* part : {"src=", "href=", "url(", "nan"}) CHECK_FALSE(has(page, part));
  CHECK(has(json_report(study, analysis), R"("numa_nodes": )"));
}

}  // namespace keyportal::perf
