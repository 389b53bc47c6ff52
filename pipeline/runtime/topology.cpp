#include "pipeline/runtime/topology.hpp"

#include <hwloc.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <keyportal/errors.hpp>
#include <map>
#include <memory>

#include "core/src/forks.hpp"
#include "core/src/system_limits.hpp"

namespace keyportal::pipeline {
namespace {

void set_affinity(std::span<const unsigned> cpus) noexcept {
  if (cpus.empty()) return;
  CpuMask mask{};
  for (const unsigned cpu : cpus) CPU_SET_S(cpu, sizeof mask, mask.data());
  sched_setaffinity(0, sizeof mask, mask.data());
}

using Hwloc = std::unique_ptr<hwloc_topology, decltype(&hwloc_topology_destroy)>;

Hwloc start_hwloc() {
  hwloc_topology_t machine = nullptr;
  if (hwloc_topology_init(&machine) != 0) throw std::bad_alloc();
  // Otherwise hwloc moves the calling thread from CPU to CPU, to ask each about itself.
  hwloc_topology_set_flags(machine, HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING);
  return {machine, hwloc_topology_destroy};
}

/// The place of the first object of `type` that holds `cpu`.
unsigned holder_of(hwloc_topology_t machine, hwloc_obj_type_t type, hwloc_obj_t cpu,
                   unsigned otherwise) {
  hwloc_obj_t holder = hwloc_get_next_obj_covering_cpuset_by_type(machine, cpu->cpuset, type, {});
  return holder != nullptr ? holder->logical_index : otherwise;
}

std::vector<Cpu> list_cpus(hwloc_topology_t machine) {
  const std::vector<unsigned> allowed = allowed_cpus();
  const bool real = hwloc_topology_is_thissystem(machine) != 0;
  std::vector<Cpu> cpus;
  hwloc_obj_t cpu = nullptr;
  while ((cpu = hwloc_get_next_obj_by_type(machine, HWLOC_OBJ_PU, cpu)) != nullptr) {
    if (real && !std::binary_search(allowed.begin(), allowed.end(), cpu->os_index)) continue;
    cpus.push_back({.number = cpu->os_index,
                    .core = holder_of(machine, HWLOC_OBJ_CORE, cpu, cpu->logical_index),
                    .package = holder_of(machine, HWLOC_OBJ_PACKAGE, cpu, 0),
                    .node = holder_of(machine, HWLOC_OBJ_NUMANODE, cpu, 0)});
  }
  return cpus;
}

std::vector<Cpu> cores_first(const std::vector<Cpu>& cpus) {
  std::map<unsigned, unsigned> seen_on_core;
  std::multimap<std::pair<unsigned, unsigned>, Cpu> by_round_and_node;
  for (const Cpu& cpu : cpus) by_round_and_node.insert({{seen_on_core[cpu.core]++, cpu.node}, cpu});
  std::vector<Cpu> ordered;
  ordered.reserve(cpus.size());
  for (const auto& entry : by_round_and_node) ordered.push_back(entry.second);
  return ordered;
}

std::string cpu_model(hwloc_topology_t machine) {
  hwloc_obj_t package = hwloc_get_obj_by_type(machine, HWLOC_OBJ_PACKAGE, 0);
  const char* name = package != nullptr ? hwloc_obj_get_info_by_name(package, "CPUModel") : nullptr;
  return name != nullptr ? name : "";
}

Topology load(const Hwloc& machine) {
  Topology topology;
  if (hwloc_topology_load(machine.get()) == 0) {
    topology = {cpu_model(machine.get()), cores_first(list_cpus(machine.get()))};
  }
  if (topology.cpus.empty()) {
    for (const unsigned cpu : allowed_cpus()) topology.cpus.push_back({.number = cpu, .core = cpu});
  }
  return topology;
}

}  // namespace

Topology Topology::detect() {
  if (UnforkableWork::was_cut_off()) refuse_forked_child();
  const UnforkableWork asking;
  return load(start_hwloc());
}

Topology Topology::synthetic(const std::string& description) {
  const Hwloc machine = start_hwloc();
  if (hwloc_topology_set_synthetic(machine.get(), description.c_str()) != 0) {
    throw UsageError("not an hwloc description of a machine: " + description);
  }
  return load(machine);
}

Binding::Binding(std::span<const unsigned> cpus) {
  if (!cpus.empty()) before_ = allowed_cpus();
  set_affinity(cpus);
}

Binding::~Binding() { set_affinity(before_); }

}  // namespace keyportal::pipeline
