#include "perf/report/machine_summary.hpp"

#include <fmt/core.h>

#include "apps/program/terminal.hpp"

namespace keyportal::perf {

std::string summary_of(const Machine& machine) {
  using program::counted;
  return fmt::format(
      "{}: {}, {}, {}, {}, {}, {} of usable memory",
      machine.cpu_model.empty() ? "Unknown CPU" : machine.cpu_model,
      counted(machine.packages, "socket"), counted(machine.numa_nodes, "NUMA node"),
      counted(machine.cores, "core"), counted(machine.hardware_threads, "hardware thread"),
      machine.cpu_quota ? fmt::format("a quota of {:g} CPUs", *machine.cpu_quota) : "no CPU quota",
      program::readable_bytes(machine.usable_memory));
}

}  // namespace keyportal::perf
