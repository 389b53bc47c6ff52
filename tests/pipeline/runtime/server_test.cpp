// Whole builds under the conditions of a busy server.
#include <tbb/task_arena.h>

#include <algorithm>
#include <future>
#include <keyportal/keyportal.hpp>
#include <random>

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace keyportal {
namespace {

const Graph& terrain() {
  static const Graph graph = generate_terrain(2500);
  return graph;
}

std::string built_bytes(const BuildOptions& options) {
  const testing::ScratchFolder folder;
  build(terrain(), options).save(folder / "a.kpo");
  return testing::read_file(folder / "a.kpo");
}

/// No small set of vertices separates it.
Graph random_graph(std::uint32_t vertices) {
  std::mt19937 random(5);
  const auto below = [&](std::uint32_t end) { return static_cast<std::uint32_t>(random() % end); };
  std::vector<Edge> edges(4 * std::size_t{vertices});
  for (Edge& edge : edges) edge = {below(vertices), below(vertices), 1.0 + below(100)};
  return {vertices, edges};
}

}  // namespace

TEST_CASE("Builds side by side, pinned, or in the caller's arena all give the same file") {
  const std::string alone = built_bytes({.threads = 1});
  auto beside = std::async(std::launch::async, built_bytes, BuildOptions{.threads = 8});
  CHECK((built_bytes({.threads = 2, .pin_threads = true}) == alone));
  CHECK((beside.get() == alone));

  BuildReport report;
  tbb::task_arena arena(1);
  CHECK((arena.execute([&] { return built_bytes({.report = &report}); }) == alone));
  CHECK(report.threads == 1);
}

TEST_CASE("A build reports rising progress, and tasks from its first moment to its last") {
  const Method method = GENERATE(Method::gu_xu, Method::thorup, Method::additive);
  std::vector<double> fractions;
  BuildReport report;
  build(terrain(), {.method = method,
                    .threads = 1,
                    .progress = [&](const Progress& now) { fractions.push_back(now.fraction); },
                    .report = &report});
  CHECK(std::ranges::is_sorted(fractions));
  CHECK(std::ranges::any_of(fractions, [](double part) { return part > 0 && part < 0.99; }));
  CHECK(fractions.back() == 1);
  CHECK(report.span_seconds > 0);
  CHECK(report.span_seconds < report.work_seconds);
  CHECK(report.work_seconds <= report.seconds * (1 + 1e-9));
  CHECK(report.tasks.front().start == 0);
  CHECK(report.tasks.back().end == report.seconds);
  for (const char* stage : {"normalise", "subdivide", "shape", "sweep", "freeze"}) {
    INFO(stage);
    CHECK(std::ranges::count(report.stages, stage, &StageReport::name) == 1);
  }
  CHECK(report.peak_bytes > terrain().edges().size_bytes());
}

TEST_CASE("On one thread each task is ready when the one before ends, even with many clusters") {
  std::vector<Edge> pairs;
  for (std::uint32_t v = 0; v < 6000; v += 2) pairs.push_back({v, v + 1});
  BuildReport report;
  build(Graph(6000, pairs), {.method = Method::additive, .threads = 1, .report = &report});
  REQUIRE(report.tasks.size() > 3000);
  std::size_t faults = 0;
  for (std::size_t i = 1; i < report.tasks.size(); ++i) {
    const double free = report.tasks[i - 1].end;
    faults += report.tasks[i].thread != 0 || report.tasks[i].start < free;
    for (const auto earlier : report.tasks[i].dependencies)
      faults += report.tasks[earlier].end > free;
  }
  CHECK(faults == 0);
}

TEST_CASE("A build can be cancelled, or fail in its callback, at its start and in its midst") {
  const Method method = GENERATE(Method::gu_xu, Method::thorup, Method::additive);
  const double moment = GENERATE(0.0, 0.1, 0.4);
  std::stop_source stop;
  BuildOptions options{.method = method, .threads = 3, .stop = stop.get_token()};
  options.progress = [&](const Progress& now) {
    if (now.fraction >= moment) throw std::range_error("from the callback");
  };
  CHECK_THROWS_AS(build(terrain(), options), std::range_error);
  options.progress = [&](const Progress& now) {
    if (now.fraction >= moment) stop.request_stop();
  };
  CHECK_THROWS_AS(build(terrain(), options), Cancelled);
}

TEST_CASE("A big random graph is refused for its memory, with what to try") {
  static const Graph graph = random_graph(30'000);
  const Method method = GENERATE(Method::gu_xu, Method::thorup, Method::additive);
  std::string message;
  try {
    build(graph, {.method = method, .memory_limit = 48 << 20});
  } catch (const MemoryLimitError& error) {
    message = error.what();
  }
  CHECK(message.find("the memory limit allows 48.0 MiB; try ") != std::string::npos);
}

TEST_CASE("A build stays within a limit just above what one thread needs") {
  BuildReport report;
  const std::string unlimited = built_bytes({.threads = 1, .report = &report});
  const std::uint64_t limit = report.peak_bytes + report.peak_bytes / 10;
  CHECK((built_bytes({.threads = 1, .memory_limit = limit, .report = &report}) == unlimited));
  CHECK(report.peak_bytes <= limit);
  CHECK_THROWS_AS(built_bytes({.memory_limit = limit / 20}), MemoryLimitError);
}

}  // namespace keyportal
