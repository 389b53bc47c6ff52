#include "perf/scaling/replay.hpp"

#include <algorithm>
#include <queue>

namespace keyportal::perf {
namespace {

template <class Item>
using SmallestFirst = std::priority_queue<Item, std::vector<Item>, std::greater<>>;

std::vector<std::vector<std::uint32_t>> followers_of(Tasks tasks) {
  std::vector<std::vector<std::uint32_t>> followers(tasks.size());
  for (std::uint32_t id = 0; id < tasks.size(); ++id) {
    for (const std::uint32_t earlier : tasks[id].dependencies) followers[earlier].push_back(id);
  }
  return followers;
}

}  // namespace

double seconds_of(const TaskRecord& task) { return task.end - task.start; }

double replay(Tasks tasks, unsigned cores) {
  const auto followers = followers_of(tasks);
  std::vector<std::size_t> waiting_for(tasks.size());
  SmallestFirst<std::uint32_t> ready;
  for (std::uint32_t id = 0; id < tasks.size(); ++id) {
    waiting_for[id] = tasks[id].dependencies.size();
    if (waiting_for[id] == 0) ready.push(id);
  }
  SmallestFirst<std::pair<double, std::uint32_t>> running;
  double now = 0;
  while (!ready.empty() || !running.empty()) {
    for (; !ready.empty() && running.size() < cores; ready.pop()) {
      running.emplace(now + seconds_of(tasks[ready.top()]), ready.top());
    }
    const auto [end, done] = running.top();
    running.pop();
    now = end;
    for (const std::uint32_t follower : followers[done]) {
      if (--waiting_for[follower] == 0) ready.push(follower);
    }
  }
  return now;
}

std::vector<std::uint32_t> critical_path(Tasks tasks) {
  if (tasks.empty()) return {};
  std::vector<double> chain(tasks.size());
  const auto longest_dependency = [&](std::uint32_t id) {
    return *std::ranges::max_element(tasks[id].dependencies, {},
                                     [&](std::uint32_t earlier) { return chain[earlier]; });
  };
  std::uint32_t last = 0;
  for (std::uint32_t id = 0; id < tasks.size(); ++id) {
    chain[id] = seconds_of(tasks[id]);
    if (!tasks[id].dependencies.empty()) chain[id] += chain[longest_dependency(id)];
    if (chain[id] >= chain[last]) last = id;
  }
  std::vector<std::uint32_t> path{last};
  while (!tasks[path.back()].dependencies.empty()) path.push_back(longest_dependency(path.back()));
  std::reverse(path.begin(), path.end());
  return path;
}

Table replay_table(Tasks tasks) {
  const double work = replay(tasks, 1);
  double span = 0;
  for (const std::uint32_t id : critical_path(tasks)) span += seconds_of(tasks[id]);
  Table table{{{"cores"},
               {"simulated_seconds", 3},
               {"simulated_speedup", 2},
               {"simulated_efficiency", 2},
               {"speedup_bound", 2}}};
  for (unsigned cores = 1; cores <= most_simulated_cores; cores *= 2) {
    const double seconds = replay(tasks, cores);
    table.rows.push_back({number(cores), seconds, work / seconds, work / seconds / cores,
                          std::min<double>(cores, work / span)});
  }
  return table;
}

}  // namespace keyportal::perf
