// What a trace says about other core counts: a simulated schedule, and the critical path.
#pragma once

#include <cstdint>
#include <keyportal/build.hpp>
#include <span>
#include <vector>

#include "perf/report/table.hpp"

namespace keyportal::perf {

using Tasks = std::span<const TaskRecord>;

inline constexpr std::string_view simulation_caveat =
    "The replay is a simulation, not a measurement: each task takes the time that it took in the "
    "trace. It ignores memory bandwidth, shared caches, NUMA and the cost of scheduling.";

inline constexpr unsigned most_simulated_cores = 256;

double seconds_of(const TaskRecord& task);

/// The seconds that the tasks take on `cores` cores, each of which starts the earliest ready task
/// whenever it is idle. Like any greedy schedule, it takes at most work / cores + span.
double replay(Tasks tasks, unsigned cores);

/// The longest chain of tasks that depend on each other, from first to last.
std::vector<std::uint32_t> critical_path(Tasks tasks);

/// The replay on 1, 2, 4, ... 256 cores, beside the bound that work and span set.
Table replay_table(Tasks tasks);

}  // namespace keyportal::perf
