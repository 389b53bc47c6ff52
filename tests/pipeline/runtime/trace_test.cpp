// The tasks that a run records, and the trace file.
#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "pipeline/runtime/run.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal::pipeline {
namespace {

using stages::Executor;
using Ids = std::vector<std::uint32_t>;

/// A cover, and then a cluster that forks `items` ways, each of which forks `inner_items` ways.
BuildReport record(unsigned threads, std::size_t items, std::size_t inner_items) {
  BuildReport report;
  Run run({.threads = threads, .report = &report});
  run.execute([&] {
    const TaskId cover = run.task({.stage = "cover", .scale = 2}, {}, [](Executor&) {});
    run.task({.stage = "subdivide", .scale = 2, .cluster = 7}, {&cover, 1}, [&](Executor& outer) {
      outer.enter("sweeps", 3);
      outer.for_each(items, [&](std::size_t, Executor& inner) {
        const stages::Charge charge(inner.memory(), 100, "a test");
        inner.for_each(inner_items, [](std::size_t, Executor&) {});
      });
    });
  });
  run.finish();
  return report;
}

}  // namespace

TEST_CASE("Each strand between forks and joins is a task with its true dependencies") {
  const BuildReport report = record(1, 2, 0);
  std::vector<std::string> stages;
  std::vector<Ids> dependencies;
  for (const TaskRecord& task : report.tasks) {
    stages.push_back(task.stage);
    dependencies.push_back(task.dependencies);
  }
  CHECK(stages == std::vector<std::string>{"start", "cover", "subdivide", "sweeps", "sweeps",
                                           "sweeps", "sweeps", "finish"});
  CHECK(dependencies == std::vector<Ids>{{}, {0}, {1}, {2}, {3}, {3}, {4, 5}, {6}});
  CHECK(report.stages.at(3).tasks == 4);
  CHECK(report.peak_bytes == 100);

  const auto seconds = [&](int id) { return report.tasks[id].end - report.tasks[id].start; };
  CHECK(report.work_seconds - report.span_seconds == Approx(std::min(seconds(4), seconds(5))));
}

TEST_CASE("No task starts before its dependencies end, and a thread does one at a time") {
  const BuildReport report = record(4, 40, 25);
  REQUIRE(report.tasks.size() == 6 + 40 * (2 + 25));
  std::map<unsigned, double> busy_until;
  std::size_t faults = 0;
  for (std::size_t id = 0; id < report.tasks.size(); ++id) {
    const TaskRecord& task = report.tasks[id];
    for (const std::uint32_t earlier : task.dependencies) {
      faults += earlier >= id || report.tasks[earlier].end > task.start;
    }
    faults += task.start < std::exchange(busy_until[task.thread], task.end);
  }
  CHECK(faults == 0);
  CHECK(report.span_seconds <= report.seconds);
  CHECK(report.work_seconds <= 4 * report.seconds);
}

TEST_CASE("The moment between two tasks is work, unless the thread was idle") {
  constexpr double moment = 0x1p-12;
  const auto strand = [](unsigned thread, double start, double end, Ids dependencies) {
    return TaskRecord{.stage = "sweep",
                      .thread = thread,
                      .start = start,
                      .end = end,
                      .dependencies = std::move(dependencies)};
  };
  std::vector<TaskRecord> tasks{
      {.stage = "start"}, strand(0, 1, 2, {}), strand(0, 2 + moment, 3, {1})};
  BuildReport report;
  summarise_tasks(tasks, 4, 2, report);
  CHECK(report.work_seconds == 4);
  CHECK(report.span_seconds == 4);

  tasks.push_back(strand(0, 4, 5, {2}));
  summarise_tasks(tasks, 6, 2, report);
  CHECK(report.tasks[3].start == 4);
  CHECK(report.work_seconds == 5);

  // The last one waits for another thread.
  tasks.push_back(strand(1, 2, 5 + moment, {1}));
  tasks.push_back(strand(0, 5 + 2 * moment, 6, {3, 4}));
  summarise_tasks(tasks, 6, 2, report);
  CHECK(report.tasks[4].start == 2);
  CHECK(report.tasks[5].start == 5 + 2 * moment);
}

TEST_CASE("The trace holds every task as a complete event") {
  BuildReport report = record(1, 2, 0);
  report.tasks[1].stage = "a \"quoted\"\n\\stage";
  const testing::ScratchFolder folder;
  write_trace(report, folder / "trace.json");

  const auto trace = nlohmann::json::parse(testing::read_file(folder / "trace.json"));
  std::vector<nlohmann::json> events;
  for (const auto& event : trace.at("traceEvents")) {
    if (event.at("ph") == "X") events.push_back(event);
  }
  REQUIRE(events.size() == report.tasks.size());
  CHECK(events[1].at("name").get<std::string>() == report.tasks[1].stage);
  CHECK(events[6].at("ts").get<double>() == Approx(report.tasks[6].start * 1e6).margin(0.001));
  CHECK(events[6].at("args").dump() ==
        R"({"cluster":7,"dependencies":[4,5],"id":6,"level":3,"scale":2,"stage":"sweeps"})");
}

}  // namespace keyportal::pipeline
