// The public summary of the topology and the system's limits.
#include <keyportal/machine.hpp>
#include <set>

#include "core/src/system_limits.hpp"
#include "pipeline/runtime/memory_budget.hpp"
#include "pipeline/runtime/topology.hpp"

namespace keyportal {

Machine describe_machine() {
  using pipeline::Cpu;
  const auto topology = pipeline::Topology::detect();
  const SystemLimits limits;
  const auto count = [&](unsigned Cpu::*part) {
    std::set<unsigned> distinct;
    for (const Cpu& cpu : topology.cpus) distinct.insert(cpu.*part);
    return static_cast<unsigned>(distinct.size());
  };
  return {.cpu_model = topology.cpu_model,
          .packages = count(&Cpu::package),
          .numa_nodes = count(&Cpu::node),
          .cores = count(&Cpu::core),
          .hardware_threads = count(&Cpu::number),
          .cpu_quota = limits.cpu_quota(),
          .usable_threads = limits.usable_threads(count(&Cpu::number)),
          .usable_memory = pipeline::MemoryBudget(0, limits).available_bytes()};
}

}  // namespace keyportal
