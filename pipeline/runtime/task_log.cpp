#include "pipeline/runtime/task_log.hpp"

#include <tbb/concurrent_vector.h>

#include <algorithm>
#include <thread>
#include <unordered_map>

namespace keyportal::pipeline {
namespace {

/// The task "start" comes before every strand.
constexpr TaskId start_task = 0;

/// Makes "start" end with the first strand, and adds "finish" after all that nothing follows.
void add_serial_ends(std::vector<TaskRecord>& tasks, double seconds) {
  TaskRecord finish{.stage = "finish", .end = seconds};
  std::vector<bool> followed(tasks.size());
  tasks[start_task].end = tasks.size() > 1 ? seconds : 0;
  for (std::size_t id = start_task + 1; id < tasks.size(); ++id) {
    TaskRecord& task = tasks[id];
    if (task.dependencies.empty()) task.dependencies.push_back(start_task);
    for (const TaskId earlier : task.dependencies) followed[earlier] = true;
    tasks[start_task].end = std::min(tasks[start_task].end, task.start);
    finish.start = std::max(finish.start, task.end);
  }
  for (TaskId id = 0; id < tasks.size(); ++id) {
    if (!followed[id]) finish.dependencies.push_back(id);
  }
  tasks.push_back(std::move(finish));
}

/// A thread that goes from one task straight to the next spends the moment between on scheduling
/// the second. A longer gap, or one in which the second could not have started, is idle time.
void add_scheduling(std::vector<TaskRecord>& tasks) {
  constexpr double longest_moment = 1e-3;
  std::vector<double> free_since(std::ranges::max(tasks, {}, &TaskRecord::thread).thread + 1, -1);
  for (TaskRecord& task : std::span(tasks).subspan(start_task + 1)) {
    const double free = std::exchange(free_since[task.thread], task.end);
    const auto done_by_then = [&](TaskId earlier) { return tasks[earlier].end <= free; };
    if (task.start - free < longest_moment &&
        std::all_of(task.dependencies.begin(), task.dependencies.end(), done_by_then)) {
      task.start = free;
    }
  }
}

/// seconds(task) is how much of a task counts.
template <class Seconds>
std::pair<double, double> work_and_span(const std::vector<TaskRecord>& tasks,
                                        const Seconds& seconds) {
  double work = 0;
  std::vector<double> chain;
  chain.reserve(tasks.size());
  for (const TaskRecord& task : tasks) {
    double before = 0;
    for (const TaskId earlier : task.dependencies) before = std::max(before, chain[earlier]);
    chain.push_back(before + seconds(task));
    work += seconds(task);
  }
  return {work, chain.back()};
}

double duration_of(const TaskRecord& task) { return task.end - task.start; }

double time_outside_tasks(const std::vector<TaskRecord>& tasks) {
  std::vector<std::pair<double, double>> stretches;
  stretches.reserve(tasks.size());
  for (const TaskRecord& task : tasks) stretches.emplace_back(task.start, task.end);
  std::sort(stretches.begin(), stretches.end());
  double outside = 0;
  double covered_until = 0;
  for (const auto& [start, end] : stretches) {
    outside += std::max(start - covered_until, 0.0);
    covered_until = std::max(covered_until, end);
  }
  return outside;
}

/// The build lasts from the end of the reading to the end of its own last task. What is saved
/// meanwhile takes its share of the threads' time out of that.
void summarise_build(const std::vector<TaskRecord>& tasks, unsigned threads, BuildReport& report) {
  const auto reads = [](const TaskRecord& task) {
    return task.stage == reading_stage || task.stage == opening_stage;
  };
  const auto saves = [](const TaskRecord& task) { return task.stage == saving_stage; };
  const bool saved = std::any_of(tasks.begin(), tasks.end(), saves);
  double begin = 0;
  double end = 0;
  for (const TaskRecord& task : std::span(tasks).first(tasks.size() - (saved ? 1 : 0))) {
    if (reads(task)) begin = std::max(begin, task.end);
    if (!saves(task)) end = std::max(end, task.end);
  }
  const auto inside = [&](const TaskRecord& task) {
    return std::clamp(task.end, begin, end) - std::clamp(task.start, begin, end);
  };
  const auto building = [&](const TaskRecord& task) { return saves(task) ? 0 : inside(task); };
  std::tie(report.work_seconds, report.span_seconds) = work_and_span(tasks, building);
  report.seconds = end - begin;
  report.stages.clear();
  for (const TaskRecord& task : tasks) {
    if (saves(task)) report.seconds -= inside(task) / threads;
    if (saves(task) || reads(task)) continue;
    auto stage = std::ranges::find(report.stages, task.stage, &StageReport::name);
    if (stage == report.stages.end()) stage = report.stages.insert(stage, {.name = task.stage});
    stage->work_seconds += inside(task);
    ++stage->tasks;
  }
}

}  // namespace

void summarise_tasks(std::vector<TaskRecord> tasks, double seconds, unsigned threads,
                     BuildReport& report) {
  add_scheduling(tasks);
  add_serial_ends(tasks, seconds);
  summarise_build(tasks, threads, report);
  const auto [work, span] = work_and_span(tasks, duration_of);
  report.whole = {seconds, work, span, time_outside_tasks(tasks)};
  report.tasks = std::move(tasks);
}

struct TaskLog::Strands {
  struct Strand {
    TaskLabel label;
    std::thread::id thread;
    double start = 0;
    double end = 0;
    std::vector<TaskId> dependencies;
  };

  /// A strand is added when it ends, and so after all that it depends on.
  tbb::concurrent_vector<Strand, std::allocator<Strand>> in_order;
};

TaskLog::TaskLog(bool wanted, stages::Account& account)
    : account_(account), strands_(wanted ? std::make_unique<Strands>() : nullptr) {}

TaskLog::~TaskLog() { account_.give_back(charged_); }

double TaskLog::now() const {
  if (!strands_) return 0;
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

TaskId TaskLog::add(const TaskLabel& label, double start, std::span<const TaskId> dependencies) {
  if (!strands_) return start_task;
  auto& strands = strands_->in_order;
  const auto added = strands.push_back({label, std::this_thread::get_id(), start, now(),
                                        std::vector(dependencies.begin(), dependencies.end())});
  constexpr std::size_t charged_at_once = 1024;
  const auto number = static_cast<TaskId>(added - strands.begin());
  if ((number + 1) % charged_at_once == 0) {
    constexpr std::uint64_t bytes =
        charged_at_once * (sizeof(Strands::Strand) + sizeof(TaskRecord) + stages::heap_block_bytes);
    account_.take(bytes, "the report's tasks", stages::higher_limit);
    charged_ += bytes;
  }
  return start_task + 1 + number;
}

void TaskLog::summarise(unsigned threads, BuildReport& report) && {
  const double seconds = now();
  std::vector<TaskRecord> tasks;
  tasks.reserve(strands_->in_order.size() + 2);
  tasks.push_back({.stage = "start"});
  std::unordered_map<std::thread::id, unsigned> numbers;
  for (Strands::Strand& strand : strands_->in_order) {
    const TaskLabel& label = strand.label;
    const unsigned thread = numbers.try_emplace(strand.thread, numbers.size()).first->second;
    tasks.push_back({std::string(label.stage), label.scale, label.cluster, label.level, thread,
                     strand.start, strand.end, std::move(strand.dependencies)});
  }
  summarise_tasks(std::move(tasks), seconds, threads, report);
}

}  // namespace keyportal::pipeline
