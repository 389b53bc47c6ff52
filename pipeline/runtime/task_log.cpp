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

double longest_chain(const std::vector<TaskRecord>& tasks) {
  std::vector<double> chain;
  chain.reserve(tasks.size());
  for (const TaskRecord& task : tasks) {
    double before = 0;
    for (const TaskId earlier : task.dependencies) before = std::max(before, chain[earlier]);
    chain.push_back(before + (task.end - task.start));
  }
  return chain.back();
}

std::vector<StageReport> sum_by_stage(const std::vector<TaskRecord>& tasks) {
  std::vector<StageReport> stages;
  for (const TaskRecord& task : tasks) {
    auto stage = std::find_if(stages.begin(), stages.end(),
                              [&](const StageReport& known) { return known.name == task.stage; });
    if (stage == stages.end()) stage = stages.insert(stage, {.name = task.stage});
    stage->work_seconds += task.end - task.start;
    ++stage->tasks;
  }
  return stages;
}

}  // namespace

void summarise_tasks(std::vector<TaskRecord> tasks, double seconds, BuildReport& report) {
  report.seconds = seconds;
  add_scheduling(tasks);
  add_serial_ends(tasks, seconds);
  report.span_seconds = longest_chain(tasks);
  report.stages = sum_by_stage(tasks);
  report.work_seconds = 0;
  for (const StageReport& stage : report.stages) report.work_seconds += stage.work_seconds;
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

TaskLog::~TaskLog() = default;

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
    account_.take(
        charged_at_once * (sizeof(Strands::Strand) + sizeof(TaskRecord) + stages::heap_block_bytes),
        "the report's tasks", stages::higher_limit);
  }
  return start_task + 1 + number;
}

void TaskLog::summarise(BuildReport& report) && {
  const double seconds = now();
  std::vector<TaskRecord> tasks;
  tasks.reserve(strands_->in_order.size() + 2);
  tasks.push_back({.stage = "start"});
  std::unordered_map<std::thread::id, unsigned> threads;
  for (Strands::Strand& strand : strands_->in_order) {
    const TaskLabel& label = strand.label;
    const unsigned thread = threads.try_emplace(strand.thread, threads.size()).first->second;
    tasks.push_back({std::string(label.stage), label.scale, label.cluster, label.level, thread,
                     strand.start, strand.end, std::move(strand.dependencies)});
  }
  summarise_tasks(std::move(tasks), seconds, report);
}

}  // namespace keyportal::pipeline
