// Building an oracle in parallel. Link keyportal::keyportal.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <keyportal/graph.hpp>
#include <keyportal/oracle.hpp>
#include <keyportal/read.hpp>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

namespace keyportal {

struct Progress {
  std::string_view stage;
  /// Of the whole build, from 0 to 1. It never falls.
  double fraction = 0;
};

/// A stretch of work on one thread, between two forks or joins.
struct TaskRecord {
  std::string stage;
  /// -1 where the task belongs to no single scale, cluster or level.
  int scale = -1;
  int cluster = -1;
  int level = -1;
  unsigned thread = 0;
  /// Seconds since the call began.
  double start = 0;
  double end = 0;
  /// Earlier places in BuildReport::tasks.
  std::vector<std::uint32_t> dependencies{};
};

struct StageReport {
  std::string name;
  double work_seconds = 0;
  std::uint64_t tasks = 0;
};

/// How many nodes of a subdivision were swept by each kind of sweep, over all scales and clusters.
struct SweepCounts {
  std::uint64_t dijkstra = 0;
  std::uint64_t products = 0;
};

/// The times of a whole call, with any reading, opening and saving.
struct WholeTimes {
  double seconds = 0;
  double work_seconds = 0;
  double span_seconds = 0;
  /// In which no thread was in any task.
  double outside_tasks_seconds = 0;
};

/// All but `tasks` and `whole` are of the build alone, without reading, opening and saving.
struct BuildReport {
  double seconds = 0;
  /// How many the build was allowed. It starts only as many as its work is worth.
  unsigned threads = 0;
  /// The sum over all tasks, and the longest chain of tasks that depend on each other.
  double work_seconds = 0;
  double span_seconds = 0;
  /// The most memory that the build held at once, by its own account.
  std::uint64_t peak_bytes = 0;
  std::vector<StageReport> stages{};
  std::vector<TaskRecord> tasks{};
  SweepCounts sweeps{};
  WholeTimes whole{};
};

/// Only epsilon, method, eta, sweeps and keep_metres change the result.
struct BuildOptions {
  /// 0 is exact.
  double epsilon = 0.1;
  Method method = Method::gu_xu;
  /// Builds Gu and Xu's own oracle, whose queries read this many probes for each path of a
  /// separator, and 3 + 12 eta at most. Not for Method::thorup.
  std::optional<unsigned> eta{};
  /// 0 takes what the process may use, or the caller's tbb::task_arena when called inside one.
  /// A tbb::global_control that limits the parallelism limits any number.
  unsigned threads = 0;
  /// In bytes; 0 takes what the machine and the cgroup allow.
  std::uint64_t memory_limit = 0;
  /// Bind each thread to a CPU, cores before hyperthreads.
  bool pin_threads = false;
  /// Called from any of the build's threads, one call at a time.
  std::function<void(const Progress&)> progress{};
  std::stop_token stop{};
  /// Filled in when the build succeeds.
  BuildReport* report = nullptr;
  /// Sweeps::dijkstra needs an eta.
  Sweeps sweeps = Sweeps::automatic;
  /// Also store the metres along each fastest route. It needs epsilon 0, and a geographic graph
  /// whose cost is time. Each length is then rounded up, by a millisecond at most.
  bool keep_metres = false;
};

/// Throws UsageError for options that make no sense, as build does.
void check_options(const BuildOptions& options);

/// The same for options that a directed graph does not take: an eta, or another method.
void check_directed_options(const BuildOptions& options);

/// Throws UsageError, MemoryLimitError, Cancelled, or whatever the progress callback throws.
Oracle build(const Graph& graph, const BuildOptions& options = {});

/// The oracle of the same graph with new lengths for some edges; infinity closes one. In a directed
/// graph each change is one arc.
/// Epsilon, method, eta, turns and metres are those of `oracle`, whatever `options` says. So are
/// the sweeps, unless `options` names one of the two kinds. With the default method both oracles
/// then keep the graph's shape, which makes their next rebuilds quicker. Throws InputError for an
/// edge that the graph does not have.
Oracle rebuild(const Oracle& oracle, std::span<const Edge> changes,
               const BuildOptions& options = {});

/// How the input of a whole command is read. All runs on the build's threads, whatever `threads`
/// these options name, and so do their callbacks.
struct FileOptions {
  ReadOptions reading{};
  OpenOptions opening{};
  /// These are called once the input has been read, before the build.
  std::function<void(const Graph&)> graph_read{};
  std::function<void(const Graph&, std::span<const Edge> changes,
                     std::span<const std::string> notes)>
      changes_read{};
};

/// read_graph, build and save as one run, with one report. Parts of the file are written while the
/// rest is still being built, and `output` is replaced atomically.
Oracle build_file(const std::filesystem::path& graph, const std::filesystem::path& output,
                  const BuildOptions& options = {}, const FileOptions& files = {});

/// The same for Oracle::open, read_changes, rebuild and save. `output` may be `oracle`.
Oracle rebuild_file(const std::filesystem::path& oracle, const std::filesystem::path& changes,
                    const std::filesystem::path& output, const BuildOptions& options = {},
                    const FileOptions& files = {});

/// Writes the tasks in the Chrome trace format, which Perfetto opens.
void write_trace(const BuildReport& report, const std::filesystem::path& path);

}  // namespace keyportal
