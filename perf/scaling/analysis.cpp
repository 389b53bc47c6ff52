#include "perf/scaling/analysis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "apps/program/terminal.hpp"
#include "perf/scaling/replay.hpp"

namespace keyportal::perf {
namespace {

using program::counted;

/// A relative difference above this earns a warning.
constexpr double tolerated_difference = 0.15;

unsigned cores_for(unsigned threads, const Machine& machine) {
  return std::min({threads, machine.cores, machine.usable_threads});
}

double busy_fraction(const Measurement& one) {
  return one.median.work_seconds / (one.threads * one.median.seconds);
}

Table strong_table(const std::vector<Measurement>& strong) {
  Table table{{{"threads"},
               {"seconds", 3},
               {"fastest", 3},
               {"slowest", 3},
               {"speedup", 2},
               {"efficiency", 2},
               {"serial_fraction", 3},
               {"busy", 2},
               {"work_seconds", 3},
               {"span_seconds", 3},
               {"parallelism", 1}}};
  for (const Measurement& one : strong) {
    const BuildReport& run = one.median;
    const double threads = one.threads;
    const double speedup = strong.front().median.seconds / run.seconds;
    const Cell karp_flatt =
        threads > 1 ? Cell((threads / speedup - 1) / (threads - 1)) : no_value();
    table.rows.push_back({threads, run.seconds, one.seconds.front(), one.seconds.back(), speedup,
                          speedup / threads, karp_flatt, busy_fraction(one), run.work_seconds,
                          run.span_seconds, run.work_seconds / run.span_seconds});
  }
  return table;
}

Table weak_table(const std::vector<Measurement>& weak) {
  Table table{{{"threads"},
               {"vertices"},
               {"seconds", 3},
               {"fastest", 3},
               {"slowest", 3},
               {"efficiency", 2},
               {"busy", 2}}};
  for (const Measurement& one : weak) {
    table.rows.push_back({number(one.threads), number(one.vertices), one.median.seconds,
                          one.seconds.front(), one.seconds.back(),
                          weak.front().median.seconds / one.median.seconds, busy_fraction(one)});
  }
  return table;
}

Table stage_table(const std::vector<Measurement>& strong) {
  Table table{{{"threads"},
               {"stage"},
               {"tasks"},
               {"work_seconds", 3},
               {"share_of_work", 3},
               {"span_seconds", 3},
               {"share_of_span", 3}}};
  for (const Measurement& one : strong) {
    const BuildReport& run = one.median;
    std::map<std::string, double> span;
    for (const std::uint32_t id : critical_path(run.tasks)) {
      span[run.tasks[id].stage] += seconds_of(run.tasks[id]);
    }
    for (const StageReport& stage : run.stages) {
      table.rows.push_back({number(one.threads), stage.name, number(stage.tasks),
                            stage.work_seconds, stage.work_seconds / run.work_seconds,
                            span[stage.name], span[stage.name] / run.span_seconds});
    }
  }
  return table;
}

Table check_replay(const ScalingStudy& study, std::vector<std::string>& warnings) {
  Table table{{{"threads"},
               {"cores"},
               {"measured_seconds", 3},
               {"simulated_seconds", 3},
               {"error_percent", 1}}};
  for (const Measurement& one : study.strong) {
    const unsigned cores = cores_for(one.threads, study.machine);
    const double simulated = replay(study.strong.front().median.tasks, cores);
    const double error = simulated / one.median.seconds - 1;
    table.rows.push_back(
        {number(one.threads), number(cores), one.median.seconds, simulated, 100 * error});
    if (cores == one.threads && std::abs(error) > tolerated_difference) {
      warnings.push_back(
          fmt::format("on {} the replay is {:.0f}% off the measured time: trust it less on more",
                      counted(cores, "core"), 100 * std::abs(error)));
    }
  }
  return table;
}

Table command_table(const std::vector<CommandRun>& runs) {
  Table table{{{"command"},
               {"threads"},
               {"seconds", 3},
               {"speedup", 2},
               {"work_seconds", 3},
               {"span_seconds", 3},
               {"outside_tasks_seconds", 4}}};
  double on_one = 0;
  for (const CommandRun& run : runs) {
    const WholeTimes& whole = run.median.whole;
    if (run.threads == 1) on_one = whole.seconds;
    table.rows.push_back({run.command, number(run.threads), whole.seconds, on_one / whole.seconds,
                          whole.work_seconds, whole.span_seconds, whole.outside_tasks_seconds});
  }
  return table;
}

/// Time outside the tasks counts as serial.
Table command_replay_table(const std::vector<CommandRun>& runs) {
  Table table{{{"command"}, {"cores"}, {"simulated_seconds", 3}, {"simulated_speedup", 2}}};
  for (const CommandRun& run : runs) {
    const WholeTimes& whole = run.median.whole;
    for (unsigned cores = 1; run.threads == 1 && cores <= most_simulated_cores; cores *= 2) {
      const double seconds = replay(run.median.tasks, cores) + whole.outside_tasks_seconds;
      table.rows.push_back({run.command, number(cores), seconds, whole.seconds / seconds});
    }
  }
  return table;
}

void warn_of_noise(const Measurement& one, std::vector<std::string>& warnings) {
  const double spread = (one.seconds.back() - one.seconds.front()) / one.median.seconds;
  if (spread <= tolerated_difference) return;
  warnings.push_back(
      fmt::format("the builds on {} differ by {:.0f}%: the machine is busy or the graph is small",
                  counted(one.threads, "thread"), 100 * spread));
}

}  // namespace

std::vector<std::string> crowding_warnings(std::span<const unsigned> threads,
                                           const Machine& machine) {
  std::vector<std::string> warnings;
  for (const unsigned count : threads) {
    const unsigned cores = cores_for(count, machine);
    if (cores == count) continue;
    warnings.push_back(fmt::format(
        "{} threads exceed the {} that this process may use: they share {}, which says little "
        "about {} cores",
        count, counted(cores, "core"),
        count <= machine.usable_threads ? "cores as hyperthreads" : "CPU time", count));
  }
  return warnings;
}

ScalingAnalysis analyse(const ScalingStudy& study) {
  auto warnings = crowding_warnings(thread_counts(study.plan, study.machine), study.machine);
  for (const Measurement& one : study.strong) warn_of_noise(one, warnings);
  Table replay_check = check_replay(study, warnings);
  return {.strong = strong_table(study.strong),
          .weak = weak_table(study.weak),
          .stages = stage_table(study.strong),
          .replay = replay_table(study.strong.front().median.tasks),
          .replay_check = std::move(replay_check),
          .commands = command_table(study.commands),
          .command_replay = command_replay_table(study.commands),
          .warnings = std::move(warnings)};
}

}  // namespace keyportal::perf
