// A Run's threads, tasks, progress, cancelling and failures, on made-up work.
#include "pipeline/runtime/run.hpp"

#include <tbb/flow_graph.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <algorithm>
#include <future>
#include <keyportal/errors.hpp>
#include <latch>
#include <set>
#include <thread>

#include "pipeline/runtime/topology.hpp"
#include "tests/support/catch.hpp"

namespace keyportal::pipeline {
namespace {

using stages::Executor;
using Work = std::function<void(Executor&)>;

/// Runs each piece of work as a cluster, in a node of a flow graph.
void run_clusters(Run& run, const std::vector<Work>& clusters) {
  run.execute([&] {
    const auto run_one = [&](int cluster) {
      run.task({.stage = "sweeps", .scale = 0, .cluster = cluster}, {}, clusters[cluster]);
    };
    for (std::size_t i = 0; !run.parallel() && i < clusters.size(); ++i) run_one(i);
    if (!run.parallel()) return;
    tbb::flow::graph graph;
    tbb::flow::function_node<int> node(graph, tbb::flow::unlimited, run_one);
    for (std::size_t i = 0; i < clusters.size(); ++i) node.try_put(static_cast<int>(i));
    graph.wait_for_all();
  });
  run.finish();
}

BuildReport run_work(BuildOptions options, const std::vector<Work>& clusters) {
  BuildReport report;
  options.report = &report;
  Run run(options);
  run_clusters(run, clusters);
  return report;
}

/// Returns only if `count` threads are at work at once. Each calls `visit` under a lock.
Work meeting(unsigned count, const std::function<void()>& visit) {
  return [=](Executor& executor) {
    std::latch all_here(count);
    std::mutex mutex;
    executor.for_each(count, [&](std::size_t, Executor&) {
      all_here.arrive_and_wait();
      const std::lock_guard lock(mutex);
      visit();
    });
  };
}

Work nested_loops(std::atomic<int>& done) {
  return [&done](Executor& executor) {
    executor.for_each(20, [&](std::size_t, Executor& inner) {
      inner.for_each(50, [&](std::size_t, Executor& innermost) {
        ++done;
        innermost.advance(1);
      });
    });
  };
}

void work_for_ever(Executor& executor) {
  while (true) executor.advance(0);
}

/// On a thread that has never used TBB.
template <class Function>
auto on_new_thread(Function function) {
  return std::async(std::launch::async, function);
}

}  // namespace

TEST_CASE("A run has just as many threads as it asks for, also above the core count") {
  const unsigned threads = GENERATE(1, 2, 8);
  std::set<std::thread::id> seen;
  std::atomic<int> done = 0;
  const BuildReport report = run_work(
      {.threads = threads},
      {meeting(threads, [&] { seen.insert(std::this_thread::get_id()); }), nested_loops(done)});
  CHECK(seen.size() == threads);
  CHECK(done == 1000);
  CHECK(report.threads == threads);
  CHECK(std::ranges::max(report.tasks, {}, &TaskRecord::thread).thread == threads - 1);
  CHECK_THROWS_AS(Run({.threads = 1'000'000}), UsageError);
}

TEST_CASE("A run on one CPU takes one thread, and can take more") {
  const std::vector<unsigned> all = allowed_cpus();
  const Binding one_cpu(std::vector{all.front()});
  std::atomic<int> done = 0;
  CHECK(on_new_thread([&] { return run_work({}, {nested_loops(done)}); }).get().threads == 1);
  run_work({.threads = 3}, {meeting(3, [&] { ++done; })});
  CHECK(done == 1003);
}

TEST_CASE("Pinned threads each have a CPU of their own, and the caller keeps its mask") {
  const std::vector<unsigned> all = allowed_cpus();
  const auto threads = static_cast<unsigned>(std::min<std::size_t>(all.size(), 4));
  std::set<std::vector<unsigned>> masks;
  run_work({.threads = threads, .pin_threads = true},
           {meeting(threads, [&] { masks.insert(allowed_cpus()); })});
  CHECK(masks.size() == threads);
  for (const auto& mask : masks) CHECK(mask.size() == 1);
  CHECK(allowed_cpus() == all);
}

TEST_CASE("On two NUMA nodes a run starts no more threads than it asks for") {
  const auto threads_now = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
  };
  setenv("HWLOC_SYNTHETIC", "pack:2 numa:1 core:4 pu:1", 1);
  const auto before = threads_now();
  std::ptrdiff_t most = 0;
  const Work count = meeting(8, [&] { most = std::max(most, threads_now()); });
  run_work({.threads = 8, .pin_threads = GENERATE(false, true)}, {count});
  unsetenv("HWLOC_SYNTHETIC");
  CHECK(most > 8);
  CHECK(most <= before + 8);
}

TEST_CASE("Work for one thread stays on the caller's, and other work takes what it is worth") {
  const auto useful = GENERATE(1U, 3U);
  std::set<std::thread::id> seen;
  BuildReport report;
  Run run({.threads = 64, .report = &report}, useful);
  run_clusters(run, {meeting(useful, [&] { seen.insert(std::this_thread::get_id()); })});
  CHECK(seen.contains(std::this_thread::get_id()) == (useful == 1));
  CHECK(std::ranges::max(report.tasks, {}, &TaskRecord::thread).thread == useful - 1);
  CHECK(report.threads == 64);
}

TEST_CASE("A run keeps within the program's tbb::global_control") {
  const std::size_t limit =
      GENERATE(std::size_t{1}, allowed_cpus().size(), allowed_cpus().size() + 1);
  const tbb::global_control control(tbb::global_control::max_allowed_parallelism, limit);
  std::atomic<int> done = 0;
  CHECK(run_work({.threads = 8000}, {nested_loops(done)}).threads == limit);
}

TEST_CASE("Without a thread count, a run stays in the caller's arena") {
  tbb::task_arena arena(1);
  std::thread::id worker;
  const Work note_thread = [&](Executor&) { worker = std::this_thread::get_id(); };
  CHECK(arena.execute([&] { return run_work({}, {note_thread}); }).threads == 1);
  CHECK(worker == std::this_thread::get_id());
  CHECK(arena.execute([&] { return run_work({.threads = 2}, {note_thread}); }).threads == 2);
  CHECK(worker != std::this_thread::get_id());
}

TEST_CASE("Cancelling the caller's task group never lets a loop return with items undone") {
  tbb::task_group group;
  bool returned = false;
  bool cancelled = false;
  const Work work = [&](Executor& executor) {
    executor.for_each(1000, [&](std::size_t, Executor&) { group.cancel(); });
    returned = true;
  };
  group.run_and_wait([&] {
    try {
      run_work({}, {work});
    } catch (const Cancelled&) {
      cancelled = true;
    }
  });
  CHECK(cancelled);
  CHECK_FALSE(returned);
}

TEST_CASE("A run keeps its threads and its result while another is cancelled") {
  std::stop_source stop;
  std::latch other_began(1);
  auto other = on_new_thread([&] {
    run_work({.threads = 2, .stop = stop.get_token()}, {[&](Executor& executor) {
               other_began.count_down();
               executor.for_each(8, [](std::size_t, Executor& inner) { work_for_ever(inner); });
             }});
  });
  other_began.wait();
  std::atomic<int> done = 0;
  run_work({.threads = 3}, {[&](Executor& executor) {
             meeting(3, [&] { stop.request_stop(); })(executor);
             other.wait();
             nested_loops(done)(executor);
           }});
  CHECK(done == 1000);
  CHECK_THROWS_AS(other.get(), Cancelled);
}

TEST_CASE("Progress never falls, ends at one, and is reported one call at a time") {
  std::vector<double> fractions;
  std::atomic<int> inside = 0;
  std::atomic<bool> overlapped = false;
  Run run({.threads = 4, .progress = [&](const Progress& progress) {
             if (++inside > 1) overlapped = true;
             fractions.push_back(progress.fraction);
             std::this_thread::yield();
             --inside;
           }});
  std::atomic<int> done = 0;
  run.progress().expect(1000);
  run_clusters(run, {[&](Executor& executor) {
                 nested_loops(done)(executor);
                 run.progress().expect(3000);
                 for (int round = 0; round < 3; ++round) nested_loops(done)(executor);
               }});
  CHECK_FALSE(overlapped);
  CHECK(std::ranges::is_sorted(fractions));
  CHECK(fractions.size() >= 3);
  CHECK(fractions.size() < 1000);
  CHECK(fractions.back() == 1);
  CHECK(fractions.end()[-2] < 1);
}

TEST_CASE("A run that is stopped beforehand does no work") {
  const std::stop_source stop;
  stop.request_stop();
  std::atomic<int> done = 0;
  CHECK_THROWS_AS(run_work({.stop = stop.get_token()}, {nested_loops(done)}), Cancelled);
  CHECK(done == 0);
}

TEST_CASE("The first real exception reaches the caller and stops every other task") {
  for (int round = 0; round < 10; ++round) {
    std::latch all_busy(3);
    const Work busy = [&](Executor& executor) {
      all_busy.count_down();
      work_for_ever(executor);
    };
    const Work failing = [&](Executor& executor) {
      const stages::Charge charge(executor.memory(), 1000, "a test");
      executor.for_each(2, [&](std::size_t item, Executor& inner) {
        if (item == 0) busy(inner);
        all_busy.arrive_and_wait();
        throw std::logic_error("a bug");
      });
    };
    Run run({.threads = 3, .memory_limit = 5000});
    CHECK_THROWS_AS(run_clusters(run, {busy, failing}), std::logic_error);
    CHECK(run.available_bytes() == 5000);
  }
}

TEST_CASE("A throwing callback, or a refused allocation, ends the run with a typed error") {
  const auto refuse = [](const Progress&) { throw std::range_error("from the callback"); };
  CHECK_THROWS_AS(run_work({.threads = 2, .progress = refuse}, {work_for_ever}), std::range_error);
  CHECK_THROWS_AS(run_work({.threads = 2}, {[](Executor&) { throw std::bad_alloc(); }}),
                  MemoryLimitError);
}

}  // namespace keyportal::pipeline
